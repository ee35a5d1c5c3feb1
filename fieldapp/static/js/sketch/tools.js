// Each tool turns a touch into a gesture. What it previews is saved when the finger lifts.
import { newKey } from "../offline/ids.js";
import { between, clamp, distance, shifted } from "./geometry.js";

const TAP_PX = 10;
const STEP_PX = 3;
const SWEEP_PX = 12;
const ERASER_PX = 15;
const STAMP_SIZE = 130;
const newId = () => newKey().slice(0, 16);

function previewing(editor, start, changesAt) {
  const move = (screen) => editor.preview(changesAt(screen));
  move(start);
  return { move, end: () => editor.commit(), cancel: () => editor.preview({}) };
}

function sized({ sheet, rules }) {
  return { size: clamp(Math.round(STAMP_SIZE / Math.sqrt(sheet.zoom)), ...rules.sizes), angle: 0 };
}

function free(editor, start) {
  const common = { type: "free", colour: editor.colour, z: editor.drawing.top };
  const changes = {};
  let [id, points, last] = [newId(), [editor.pointAt(start)], null];
  return previewing(editor, start, (screen) => {
    if (last && distance(last, screen) < STEP_PX) return changes;
    if (points.length === editor.rules.pointLimit) [id, points] = [newId(), points.slice(-1)];
    [points, last] = [[...points, editor.pointAt(screen)], screen];
    return Object.assign(changes, { [id]: { ...common, points } });
  });
}

const stretched = (type) => (editor, start) => {
  const [id, common] = [newId(), { type, colour: editor.colour, z: editor.drawing.top }];
  return previewing(editor, start, (screen) => {
    const points = [start, screen].map((each) => editor.pointAt(each));
    return distance(start, screen) < TAP_PX ? {} : { [id]: { ...common, points } };
  });
};

function text(editor, start) {
  const shape = { type: "text", colour: editor.colour, points: [editor.pointAt(start)], ...sized(editor) };
  async function end() {
    const [id, words] = [newId(), await editor.askText("")];
    if (!words) return;
    editor.selected = id;
    editor.drawing.change({ [id]: { ...shape, text: words, z: editor.drawing.top } });
  }
  return { move() {}, end, cancel() {} };
}

function stamp(editor, start) {
  const { figure, drawing } = editor;
  // One V drawn twice would read as twice the victims, so stamping it again moves it.
  const single = figure === "north" || figure.startsWith("location:");
  const [id, old] = (single && [...drawing.shapes].find(([, shape]) => shape.figure === figure)) || [newId()];
  const shape = { type: "stamp", figure, ...sized(editor), ...old, z: drawing.top };
  const gesture = previewing(editor, start, (screen) => ({ [id]: { ...shape, points: [editor.pointAt(screen)] } }));
  function end() {
    if (single || figure.includes(":")) editor.tool = "select";
    editor.selected = id;
    gesture.end();
  }
  return { ...gesture, end };
}

function select(editor, start) {
  const { sheet, drawing, rules } = editor;
  const from = sheet.fromScreen(start);
  const id = (editor.selected = sheet.shapeAt(from));
  const shape = drawing.shapes.get(id);
  if (!shape) return slide(editor, start);
  let dragging = false;
  return previewing(editor, start, (screen) => {
    dragging ||= distance(start, screen) >= TAP_PX;
    return dragging ? { [id]: { ...shape, points: shifted(shape.points, from, sheet.fromScreen(screen), rules.side) } } : {};
  });
}

function slide(editor, last) {
  editor.preview({});
  function move(screen) {
    editor.sheet.slide(last, screen);
    last = screen;
  }
  return { move, end() {}, cancel() {} };
}

function erase({ sheet, drawing }, last) {
  const touched = new Set();
  function touch(screen) {
    const id = sheet.shapeAt(sheet.fromScreen(screen), ERASER_PX);
    if (id) touched.add(id);
    sheet.fade(id, true);
  }
  function move(screen) {
    while (distance(last, screen) >= SWEEP_PX) touch((last = between(last, screen, SWEEP_PX / distance(last, screen))));
  }
  touch(last);
  return {
    move,
    end: () => drawing.change(Object.fromEntries([...touched].map((id) => [id, null]))),
    cancel: () => touched.forEach((id) => sheet.fade(id, false)),
  };
}

export const TOOLS = { free, line: stretched("line"), box: stretched("box"), arrow: stretched("arrow"), text, stamp, select, erase };
