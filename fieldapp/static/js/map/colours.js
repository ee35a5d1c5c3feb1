// Canvas cannot read the stylesheet's tokens, so the map has its own two sets.
const theme = document.documentElement.dataset.theme;
export const dark = theme === "dark" || (theme === "auto" && matchMedia("(prefers-color-scheme: dark)").matches);

export const colours = dark
  ? { ink: "#e9eef4", halo: "#10161e", muted: "#a3b1c2", building: "#2d3846", wall: "#46566a", street: "#3b4756",
      water: "#1b3f63", park: "#18332a", sector: "#b9a2ff", active: "#8abcff", live: "#ff7b88" }
  : { ink: "#111a24", halo: "#ffffff", muted: "#55616f", building: "#d9d2c5", wall: "#a79e8e", street: "#ffffff",
      water: "#a6cdea", park: "#cbe3bd", sector: "#5b34b8", active: "#12529e", live: "#c0142b" };

/** Fill and letter colour of a worksite's symbol, by what its category says of life. */
export const tones = {
  live: ["#c0142b", "#ffffff"],
  possible: ["#f7b718", "#111a24"],
  dead: ["#252b33", "#ffffff"],
  none: ["#ffffff", "#111a24"],
  finished: ["#c5ccd4", "#39434f"],
};
