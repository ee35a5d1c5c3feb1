// A basemap is quiet: strong colours are kept for what is drawn over it.
import { colours, dark } from "./colours.js";

export const palette = {
  ...colours,
  ...(dark
    ? { land: "#10161e", street: "#46546a", main: "#6b6a5c", kerb: "#10161e", path: "#5a6879", text: "#c9d3df", building: "#232d39", wall: "#3d4b5d" }
    : { land: "#f3f1ea", main: "#fbeab8", kerb: "#aaa394", path: "#9a917f", text: "#323c48" }),
};
