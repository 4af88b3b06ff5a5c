"use strict";
// Draws a method's calls as a task graph: a row for each stage, and an arrow where one must wait.

const TASK = { width: 168, height: 34, gapX: 14, gapY: 30, characters: 22 };

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children);
  return node;
}

// The calls are in the order of a run, so every edge leads to a later one.
function stages({ calls, edges }) {
  const stage = calls.map(() => 0);
  calls.forEach((_, to) => edges.filter((edge) => edge.to === to).forEach((edge) => {
    stage[to] = Math.max(stage[to], stage[edge.from] + 1);
  }));
  return stage;
}

function taskGraph(graph, chosenCalls, onLine) {
  const stage = stages(graph);
  const rows = [];
  stage.forEach((row, call) => (rows[row] ??= []).push(call));
  const pitch = TASK.width + TASK.gapX;
  const skips = graph.edges.some((edge) => stage[edge.to] - stage[edge.from] > 1);
  const width = Math.max(...rows.map((row) => row.length)) * pitch + TASK.gapX + (skips ? 60 : 0);
  const height = rows.length * (TASK.height + TASK.gapY) - TASK.gapY + 16;
  const at = stage.map((row, call) => ({
    x: width / 2 + (rows[row].indexOf(call) - (rows[row].length - 1) / 2) * pitch,
    y: 8 + row * (TASK.height + TASK.gapY),
  }));
  const arrows = graph.edges.map(({ from, to, verdict }) => {
    const [a, b] = [at[from], at[to]];
    const bend = stage[to] - stage[from] > 1 ? (a.x < width / 2 ? -1 : 1) * TASK.width * 0.8 : 0;
    const [top, bottom] = [a.y + TASK.height, b.y - 5];
    const line = `M${a.x} ${top} C${a.x + bend} ${top + 15} ${b.x + bend} ${bottom - 15} ${b.x} ${bottom}`;
    return shape("g", { class: `wait ${verdict}` },
      shape("path", { d: line }), shape("polygon", { points: `${b.x - 4},${bottom - 1} ${b.x + 4},${bottom - 1} ${b.x},${b.y}` }));
  });
  const boxes = graph.calls.map(({ text, line, label }, call) => {
    const { x, y } = at[call];
    const letters = [...text];
    const short = letters.length > TASK.characters ? `${letters.slice(0, TASK.characters - 1).join("")}…` : text;
    const box = shape("g", { class: chosenCalls.includes(label) ? "task chosen" : "task" },
      shape("title", {}, text),
      shape("rect", { x: x - TASK.width / 2, y, width: TASK.width, height: TASK.height, rx: 5 }),
      shape("text", { x, y: y + 14 }, short),
      shape("text", { x, y: y + 28, class: "muted" }, `line ${line}`));
    box.onclick = () => onLine(line);
    return box;
  });
  return element("div", { className: "tasks" },
    shape("svg", { width, height, viewBox: `0 0 ${width} ${height}` }, ...arrows, ...boxes));
}
