// The doctrine out of range. Its tables come from the server, in the pack's `rules`. The logic
// mirrors doctrine/{headcount,timeline,marking}.py, and a test plays the same stories through both.

/** `values` are a classification's answers, as values or as typed. Blank is unknown. */
export function letterOf(values, { rules }) {
  const answers = rules.triage.facts.map((fact) => {
    const answer = String([values[fact]].flat().findLast((each) => each || each === 0) ?? "").replace(/\s/g, "");
    if (!rules.statedCounts.includes(fact)) return answer;
    return /^\d+$/.test(answer) ? Math.min(Number(answer), 1) : "";
  });
  return rules.triage.cases[answers.join("|")] ?? letterOf({}, { rules });
}

class Headcount {
  rescued = 0;
  liveUnmarked = 0;
  deadMarked = 0;
  deadUnmarked = 0;
  closed = false;
  #liveAt = new Map();
  #missing = null;
  #liveKnown = false;
  #deadKnown = false;

  constructor(edition) {
    this.missingIncludeLive = edition === "2015";
  }

  get liveMarked() {
    return [...this.#liveAt.values()].reduce((sum, people) => sum + people, 0);
  }

  get trapped() {
    return this.liveMarked + this.liveUnmarked;
  }

  get dead() {
    return this.deadMarked + this.deadUnmarked;
  }

  get missingAtLeast() {
    return Math.max(this.#missing ?? 0, this.missingIncludeLive ? this.trapped : 0);
  }

  get answers() {
    return {
      missing: this.#missing === null ? null : this.missingAtLeast,
      confirmed_live: this.#liveKnown ? this.trapped : null,
      deceased: this.dead || this.#deadKnown ? this.dead : null,
    };
  }

  apply(event) {
    const missingBefore = this.missingAtLeast;
    if (event.fact) this.#state(event);
    else if (event.type) this.#mark(event);
    else this.closed = event.closed;
    if (this.trapped || event.type === "possible" || this.missingAtLeast > missingBefore) this.closed = false;
  }

  #state({ fact, people }) {
    if (fact === "missing") {
      this.#missing = people;
    } else if (fact === "confirmed_live") {
      if (people !== null) this.liveUnmarked = Math.max(0, people - this.liveMarked);
      this.#liveKnown = people !== null || this.trapped > 0;
    } else {
      if (people !== null) this.deadUnmarked = Math.max(0, people - this.deadMarked);
      this.#deadKnown = people !== null;
    }
  }

  #mark({ type, people, location }) {
    const there = this.#liveAt.get(location) ?? 0;
    if (type === "possible") {
      const unplaced = (this.#missing ?? 0) - (this.missingIncludeLive ? this.liveMarked : 0);
      if (unplaced <= 0 && !this.liveUnmarked) this.#missing = null;
    } else if (type === "live") {
      const stated = Math.min(people, this.liveUnmarked);
      this.liveUnmarked -= stated;
      this.#liveAt.set(location, there + people);
      this.#liveKnown = true;
      if (!this.missingIncludeLive) this.#accountFor(people - stated);
    } else if (type === "dead") {
      const stated = Math.min(people, this.deadUnmarked);
      this.deadUnmarked -= stated;
      this.deadMarked += people;
      this.#accountFor(people - stated);
    } else if (type === "extracted" || type === "died") {
      const leaving = Math.min(people, there);
      this.#liveAt.set(location, there - leaving);
      this[type === "extracted" ? "rescued" : "deadMarked"] += people;
      if (this.missingIncludeLive) this.#accountFor(leaving);
    }
  }

  #accountFor(people) {
    if (this.#missing !== null) this.#missing = Math.max(0, this.#missing - people);
  }
}

/** The counts that a worksite's events leave, up to and including the instant `until`. */
export function headcount(events, edition, until = Infinity) {
  const count = new Headcount(edition);
  for (const event of withDeathsCorrected(events)) if (event.at <= until) count.apply(event);
  return count;
}

/** The number of dead cannot fall, so a lower statement corrects the earlier ones. */
function withDeathsCorrected(events) {
  let ceiling = Infinity;
  const corrected = [...events].reverse().map((event) => {
    if (event.type === "died") ceiling = Math.max(0, ceiling - event.people);
    if (event.fact !== "deceased" || event.people === null) return event;
    ceiling = Math.min(ceiling, event.people);
    return { ...event, people: ceiling };
  });
  return corrected.reverse();
}

/** A location's V. `shortAt` is when a mark first took out more people than were there. */
export function victimMark(events, location, rules) {
  const painted = [];
  const wetSince = new Map();
  const standing = (letter) => painted.find((line) => line.letter === letter && !line.struck);
  let shortAt = null;
  for (const mark of events.filter((event) => event.location === location)) {
    const confirms = mark.type === "live" || mark.type === "dead";
    if (!confirms) wetSince.clear();
    for (const [index, letter] of ["L", "D"].entries()) {
      const effect = rules.effects[mark.type][index];
      if (!effect) continue;
      const line = standing(letter);
      const people = (line?.people ?? 0) + effect * mark.people;
      const wet = wetSince.has(letter) && mark.at - wetSince.get(letter) < rules.sameLine;
      if (people < 0) shortAt ??= mark.at;
      if (line) Object.assign(line, wet ? { people } : { struck: true });
      if (people <= 0 || wet) continue;
      painted.push({ letter, people, struck: false });
      if (confirms) wetSince.set(letter, mark.at);
    }
  }
  const lines = painted.map(({ letter, people, struck }) => ({ text: `${letter}-${people}`, struck }));
  return { live: standing("L")?.people ?? 0, dead: standing("D")?.people ?? 0, lines, shortAt };
}
