// Uses the report as a person would, then replaces it with a list of what was seen.
(() => {
  const seen = [];
  const all = (selector) => [...document.querySelectorAll(selector)];
  const one = (selector) => document.querySelector(selector);
  const note = (what, value) => seen.push(`${what}: ${[value].flat().join(", ") || "none"}`);
  const rows = () => all(".row small").map((row) => row.textContent.replace(/ .*:/, " "));
  const type = (text) => {
    one("#search").value = text;
    one("#search").dispatchEvent(new Event("input"));
  };
  try {
    note("opens on", [one(".heading").textContent, one("#detail h2").textContent]);
    note("keywords", all(".line.chosen .keyword").map((word) => word.textContent));
    type("QuickSort.sort");
    all(".row")[0].click();
    note("tasks", all(".task").map((task) => task.querySelector("rect").getAttribute("y")));
    note("arrows", all(".wait").length);
    type("queens.QUEENS");
    note("rows of Queens", rows());
    note("marked lines", all(".line.conditional").map((line) => line.dataset.line));
    all(".row")[0].click();
    note("needs", all("#detail li b").map((need) => need.textContent).sort());
    note("pictures", all("#detail svg").filter((svg) => svg.getBoundingClientRect().width).length);
    one("#show-conditional").click();
    note("rows without conditional", rows());
    one("#show-conditional").click();

    type("accumulate");
    one("#detail").replaceChildren();
    one(".line.sequential").click();
    note("after a click on the source", one("#detail h2").textContent);
    note("stacks", all(".dependence[open] .stack").length);
    one(".dependence .place").click();
    note("followed link to line", one(".line.target").dataset.line);

    type("");
    all(".row")[0].click();
    one("#list").dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowDown" }));
    note("after arrow down", all(".row")[1].hasAttribute("aria-current") && "the next row");

    type("markup");
    note("markup shown as text", one("#code").textContent.includes("<img src=x>"));
    note("images", all("img").length);
  } catch (error) {
    note("failed", error.stack);
  }
  document.body.textContent = seen.join("\n");
})();
