// Points are [x, y].
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const between = (a, b, part) => a.map((value, axis) => value + (b[axis] - value) * part);

/** Turned clockwise about (0, 0), then moved to `origin`. */
export function placed([x, y], origin, radians) {
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  return [origin[0] + x * cos - y * sin, origin[1] + x * sin + y * cos];
}

/** The points that a stroke runs through. */
export function outline({ type, points }) {
  if (type !== "box") return points;
  const [[left, top], [right, bottom]] = points;
  return [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]];
}

export function distanceToLine(point, points) {
  return Math.min(...points.slice(1).map((end, index) => {
    const start = points[index];
    const along = (point[0] - start[0]) * (end[0] - start[0]) + (point[1] - start[1]) * (end[1] - start[1]);
    return distance(point, between(start, end, clamp(along / (distance(start, end) ** 2 || 1), 0, 1)));
  }));
}

/** `box` is what a stamp or a label covers before it is enlarged and turned. */
export function distanceToStamp(point, { points: [at], size, angle }, box) {
  const zoom = size / 100;
  const [x, y] = placed([(point[0] - at[0]) / zoom, (point[1] - at[1]) / zoom], [0, 0], (-angle * Math.PI) / 180);
  return zoom * distance([x, y], [clamp(x, box.x, box.x + box.width), clamp(y, box.y, box.y + box.height)]);
}

/** A V, pulled in so that none of its lines is cut off. See `as_shown` in doctrine/sketch.py. */
export function keptWhole(shape, [sideways, up, down], side) {
  const zoom = Math.min(shape.size / 100, side / (up + down), side / (2 * sideways));
  const [[x, y]] = shape.points;
  const at = [clamp(x, sideways * zoom, side - sideways * zoom), clamp(y, up * zoom, side - down * zoom)];
  return { ...shape, points: [at], size: zoom * 100, angle: 0 };
}

/** Moved as one piece, as far as the sheet allows. */
export function shifted(points, from, to, side) {
  const [dx, dy] = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    return clamp(Math.round(to[axis] - from[axis]), -Math.min(...values), side - Math.max(...values));
  });
  return points.map(([x, y]) => [x + dx, y + dy]);
}
