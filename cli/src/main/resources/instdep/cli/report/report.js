"use strict";

// Analysed text reaches the page only as text nodes. The list holds just the rows in view, and a
// file's details are parsed when it is opened, so that thousands of sites stay quick.

const ROW_HEIGHT = 44;
const MAX_BADGES = 4;

const byId = (id) => document.getElementById(id);
const data = (id) => JSON.parse(byId(id).textContent);
const baseName = (path) => path.split(/[\\/]/).pop();

const index = data("index");
const sites = [];
index.files.forEach((file, id) => {
  file.id = id;
  file.sites.forEach((site, slot) => {
    const key = `${site.method} ${file.path}`.toLowerCase();
    sites.push(Object.assign(site, { file, slot, key, id: sites.length }));
  });
});

// The ranked findings come first, each under the heading of its list.
const ranked = index.findings.map((finding) => Object.assign(sites[finding.site], { finding }));
const ordered = [...ranked, ...sites.filter((site) => !site.finding)];
const headingOf = (site) => site.finding?.list ?? (ranked.length > 0 ? "Other sites" : "Sites");
const verdictOf = (site) => site.finding?.verdict ?? site.verdict;

const hiddenVerdicts = new Set();
let shown = ordered;
let entries = [];
let chosen = null;
let openFile = null;
let lineNodes = [];

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(Boolean));
  return node;
}

function details(file) {
  return (file.details ??= data(`file${file.id}`));
}

// A large page has its blocks compressed, and a browser unpacks those only asynchronously.
function withDetails(file, action) {
  const block = byId(`file${file.id}`);
  if (file.details || block.type !== "application/gzip") {
    action();
    return;
  }
  const bytes = Uint8Array.from(atob(block.textContent), (letter) => letter.charCodeAt(0));
  new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json().then((unpacked) => {
    file.details = unpacked;
    action();
  });
}

function matches(site) {
  const words = byId("search").value.toLowerCase().split(/\s+/);
  return !hiddenVerdicts.has(verdictOf(site)) && words.every((word) => site.key.includes(word));
}

function lines(site) {
  if (site.finding) return site.finding.lines;
  return site.otherLine && site.otherLine !== site.line ? [site.line, site.otherLine] : [site.line];
}

// The list of sites.

function drawList() {
  const list = byId("list");
  const first = Math.max(0, Math.floor(list.scrollTop / ROW_HEIGHT) - 5);
  const visible = entries.slice(first, first + Math.ceil(list.clientHeight / ROW_HEIGHT) + 10);
  byId("rows").replaceChildren(...visible.map((entry, i) => {
    const node = entry.file ? row(entry) : element("h2", { className: "heading" }, entry);
    node.style.top = `${(first + i) * ROW_HEIGHT}px`;
    return node;
  }));
}

function row(site) {
  const place = ` ${site.kind}, ${baseName(site.file.path)}:${lines(site).slice(0, 3).join("+")}`;
  const node = element(
    "button",
    { className: `row ${verdictOf(site)}`, title: site.method, tabIndex: -1, onclick: () => pick(site) },
    element("span", {}, site.method),
    element("small", {}, element("b", {}, verdictOf(site)), place),
  );
  if (site === chosen) node.setAttribute("aria-current", "true");
  return node;
}

function pick(site) {
  choose(site);
  byId("list").focus();
}

function revealRow(site) {
  const list = byId("list");
  const top = entries.indexOf(site) * ROW_HEIGHT;
  list.scrollTop = Math.max(top + ROW_HEIGHT - list.clientHeight, Math.min(list.scrollTop, top - ROW_HEIGHT));
  drawList();
}

function filter(preferred = chosen) {
  shown = ordered.filter(matches);
  entries = shown.flatMap((site, i) =>
    i > 0 && headingOf(site) === headingOf(shown[i - 1]) ? [site] : [headingOf(site), site]);
  byId("count").textContent = `${shown.length} of ${sites.length} sites in ${index.fileCount} ` +
    (index.fileCount === 1 ? "file" : "files") +
    (index.omitted > 0 ? `; --all adds ${index.omitted} more pairs of calls` : "");
  byId("rows").style.height = `${entries.length * ROW_HEIGHT}px`;
  openFile = null;
  if (shown.length > 0) {
    choose(shown.includes(preferred) ? preferred : shown[0]);
  } else {
    const message = sites.length ? "No site matches the filters." : "The sources have no sites.";
    ["rows", "path", "code"].forEach((id) => byId(id).replaceChildren());
    byId("detail").replaceChildren(element("p", { className: "muted" }, message));
  }
}

// The source.

function lineNode(number) {
  return lineNodes[number - 1];
}

function showFile(file) {
  if (file === openFile) return;
  openFile = file;
  byId("path").textContent = file.path;
  const text = document.createDocumentFragment();
  colour(details(file).lines).forEach((line, i) => {
    text.appendChild(element("div", { className: "line" }, ...line)).dataset.line = i + 1;
  });
  lineNodes = [...text.children];
  byId("code").replaceChildren(text);
  for (const site of file.sites.filter(matches)) {
    for (const line of lines(site).map(lineNode)) {
      if (!line.onclick) {
        line.classList.add("site", site.verdict);
        line.onclick = () => choose(site);
      }
    }
    const badges = lineNode(site.line).querySelectorAll(".badge, .muted").length;
    if (badges === MAX_BADGES) {
      lineNode(site.line).append(element("span", { className: "muted" }, " more in the list"));
    }
    if (badges >= MAX_BADGES) continue;
    const label = site.otherLine > site.line ? `${site.verdict} with ${site.otherLine}` : site.verdict;
    const onclick = (event) => {
      event.stopPropagation();
      choose(site);
    };
    lineNode(site.line).append(element("button", { className: `badge ${site.verdict}`, onclick }, label));
  }
}

function mark(className, numbers) {
  byId("code").querySelectorAll(`.${className}`).forEach((line) => line.classList.remove(className));
  numbers.forEach((number) => lineNode(number)?.classList.add(className));
}

function revealLine(number) {
  const code = byId("code");
  const top = lineNode(number).offsetTop;
  if (top < code.scrollTop || top > code.scrollTop + code.clientHeight - 60) {
    code.scrollTop = top - code.clientHeight / 3;
  }
}

function showLine(file, line) {
  withDetails(file, () => {
    showFile(file);
    mark("target", [line]);
    revealLine(line);
  });
}

// The chosen site.

function choose(site) {
  chosen = site;
  withDetails(site.file, () => chosen === site && shown.length > 0 && show(site));
}

function show(site) {
  const detail = details(site.file).sites[site.slot];
  const ends = dependencesOf(site, detail).flatMap((dependence) => [dependence.source, dependence.sink]);
  showFile(site.file);
  mark("chosen", lines(site));
  mark("access", ends.filter((end) => end.file === site.file.path).map((end) => end.line));
  mark("target", []);
  revealLine(site.line);
  revealRow(site);
  byId("detail").replaceChildren(describe(site, detail));
  byId("detail").scrollTop = 0;
  history.replaceState(null, "", `#site${site.id}`);
}

function dependencesOf(site, detail) {
  return detail.dependences.map((number) => details(site.file).dependences[number]);
}

function describe(site, detail) {
  const file = details(site.file);
  const { automaton, tasks } = file.methods[detail.method] ?? {};
  const about = site.finding ?? detail;
  const note = (text) => element("p", { className: "muted" }, text);
  return element(
    "div",
    { className: verdictOf(site) },
    element("h2", {}, element("b", {}, verdictOf(site)), `: ${about.subject}`),
    note(`The work ${index.meanings[verdictOf(site)]}.` + (about.work ? ` It is ${about.work}.` : "")),
    element("p", { id: "reason" }, `Why: ${about.reason}.`),
    about.next && element("p", {}, `Then: ${about.next}.`),
    about.obstacle && element("p", {}, `Nothing was found in its way but ${about.obstacle}.`),
    bullets("Needs", about.needs.map((need) => [element("b", {}, need.kind), `: ${need.text}`])),
    bullets("What to change", detail.advice.map((number) => withCode(file.advice[number]))),
    tasks && section(
      "The method's calls",
      taskGraph(tasks, about.calls, (line) => showLine(site.file, line)),
      note("A call waits for those that point to it. A dashed arrow could not be decided."),
    ),
    bullets("What the work touches", detail.footprints.map((line) => [element("code", {}, line)])),
    detail.dependences.length > 0 && section(
      "Dependences",
      ...dependencesOf(site, detail).map(dependence),
      detail.omitted > 0 && note(`And ${detail.omitted} more, which instdep explain lists.`),
      file.graphs[detail.graph] && picture(file.graphs[detail.graph]),
    ),
    detail.method >= 0 && section(
      "Control automaton",
      automaton ? picture(automaton) : note(`Not drawn here. Try instdep automaton --entry ${site.method}`),
    ),
  );
}

function section(title, ...children) {
  return element("section", {}, element("h3", {}, title), ...children);
}

function bullets(title, items) {
  const list = element("ul", {}, ...items.map((parts) => element("li", {}, ...parts)));
  return items.length > 0 && section(title, list);
}

function withCode(sentence) {
  return sentence.split("`").map((part, i) => (i % 2 ? element("code", {}, part) : part));
}

function dependence(item, position) {
  return element(
    "details",
    { className: "dependence", open: position === 0 },
    element("summary", {}, item.headline),
    item.address && element("p", {}, "For example, both touch ", element("code", {}, item.address)),
    access("First", item.source),
    access("Then", item.sink),
  );
}

function access(when, end) {
  const frames = end.stack.map((frame) => element("li", {}, `${frame.text}, `, place(frame)));
  return element(
    "div",
    {},
    `${when} ${end.action}, `,
    place(end),
    ": ",
    element("code", {}, end.text),
    end.word && element("code", { className: "muted", title: "The control word" }, ` at ${end.word}`),
    frames.length > 0 && element("ol", { className: "stack" }, ...frames),
  );
}

function place({ file: path, line }) {
  const text = path === chosen.file.path ? `line ${line}` : `${baseName(path)}:${line}`;
  const file = index.files.find((candidate) => candidate.path === path);
  const onclick = () => showLine(file, line);
  return file ? element("button", { className: "place", onclick }, text) : text;
}

function picture(svg) {
  const drawing = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const node = element("div", { className: "picture" }, drawing);
  node.onclick = () => node.classList.toggle("large");
  return node;
}

// Start.

for (const verdict of Object.keys(index.totals)) {
  const onchange = (event) => {
    hiddenVerdicts[event.target.checked ? "delete" : "add"](verdict);
    filter();
  };
  const box = element("input", { type: "checkbox", checked: true, id: `show-${verdict}`, onchange });
  byId("verdicts").append(element("label", { className: verdict }, box, `${index.totals[verdict]} ${verdict}`));
}
if (index.diagnostics.length > 0) {
  const panel = Object.assign(byId("diagnostics"), { hidden: false });
  panel.querySelector("summary").textContent = `Problems with the input: ${index.diagnostics.length}`;
  index.diagnostics.forEach((text) => panel.querySelector("ul").append(element("li", {}, text)));
}
if (index.causes.length > 0) {
  byId("causes").hidden = false;
  index.causes.forEach((text) => byId("causes").querySelector("ul").append(element("li", {}, text)));
}
byId("search").oninput = () => filter();
byId("list").onscroll = drawList;
byId("list").onkeydown = (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const next = shown[shown.indexOf(chosen) + step];
  if (step) event.preventDefault();
  if (next) choose(next);
};
window.onresize = drawList;
filter(sites[location.hash.replace("#site", "")]);
