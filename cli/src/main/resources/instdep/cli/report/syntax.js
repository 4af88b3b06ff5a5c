"use strict";
// Colours Java by its tokens. Comments and text blocks may span lines, so the file is read whole.

const KEYWORDS = new Set((
  "abstract assert boolean break byte case catch char class continue default do double else enum extends " +
  "false final finally float for if implements import instanceof int interface long native new null " +
  "package permits private protected public record return sealed short static strictfp super switch " +
  "synchronized this throw throws transient true try var void volatile while yield"
).split(" "));

const TOKEN = new RegExp([
  /(?<comment>\/\/.*|\/\*[^]*?(?:\*\/|$))/,
  /(?<string>"""(?:\\[^]|[^\\])*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')/,
  /(?<annotation>@\w+)/,
  /(?<number>\d[\w.]*)/,
  /(?<word>[\w$\u0080-\uffff]+)/,
].map((part) => part.source).join("|"), "g");

// For each line, its text nodes and spans.
function colour(lines) {
  const text = lines.join("\n");
  const result = [[]];
  const add = (piece, className) => piece.split("\n").forEach((part, i) => {
    if (i > 0) result.push([]);
    if (part) result.at(-1).push(className ? element("span", { className }, part) : part);
  });
  let done = 0;
  for (const match of text.matchAll(TOKEN)) {
    const kind = Object.keys(match.groups).find((name) => match.groups[name]);
    if (kind === "word" && !KEYWORDS.has(match[0])) continue;
    add(text.slice(done, match.index));
    add(match[0], kind === "word" ? "keyword" : kind);
    done = match.index + match[0].length;
  }
  add(text.slice(done));
  return result;
}
