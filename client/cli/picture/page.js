// Holds what is in view and what is chosen, and fills the tables under the grid.
"use strict";

const MAX_ROWS = 500;
const sections = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
let model;
let view;

const slotsInView = () => (byId("grid").clientWidth - MARGIN) / view.slotWidth;

function renderGrid() {
  const grid = new Grid(byId("grid"), model, view, pick);
  grid.render();
  grid.drawOverview(byId("overview"));
}

function moveTo(start) {
  view.start = Math.max(model.first - 0.5, Math.min(start, model.last + 1 - slotsInView()));
  renderGrid();
}

// `rows` turns an item into its cells, each [text, class]. A long list shows the part around `chosen`.
function fillTable(table, items, chosen, cellsOf, onPick) {
  table.replaceChildren();
  const first = Math.max(0, Math.min(items.indexOf(chosen) - 5, items.length - MAX_ROWS));
  for (const item of items.slice(first, first + MAX_ROWS)) {
    const row = table.insertRow();
    row.className = item === chosen ? "pick chosen" : "pick";
    row.addEventListener("click", () => onPick(item));
    for (const [textContent, className = ""] of cellsOf(item)) Object.assign(row.insertCell(), { textContent, className });
  }
  if (items.length > MAX_ROWS) {
    Object.assign(table.insertRow().insertCell(), { colSpan: 4, textContent: `${MAX_ROWS} of ${items.length} are listed; pick in the grid for others.` });
  }
}

function describePucch({ resource_set: set, resource, format, start, length }) {
  const parts = [set !== undefined && `set ${set}`,
    resource !== undefined && `resource ${resource}, format ${format}, symbols ${start}-${start + length - 1}`].filter(Boolean);
  return parts.length ? `; PUCCH ${parts.join(", ")}` : "";
}

function valueCell(bit) {
  const style = styleOfBit(bit);
  return [`${Number(bit.ack)} ${style === "plain" ? "NDI" : style.toUpperCase()}`, style];
}

function renderReport() {
  const { report } = view;
  byId("report-title").textContent = report === undefined ? "No HARQ-ACK is due" :
    `${report.name}, ${report.channel.replace("CHANNEL_", "")}: the UE sends ${report.bits || "nothing"}` +
    (report.cancelled ? "; cancelled by priority 1" : "") +
    (report.retransmitted_bits ? `; the last ${report.retransmitted_bits} retransmitted` : "") +
    (report.gnb_size === report.bits.length ? "" : `; the gNB expects ${counted(report.gnb_size, "bit")}`) +
    describePucch(report.pucch ?? {});
  const verdict = report?.verdict;
  byId("verdict").className = report?.mismatch ? "error" : "";
  byId("verdict").textContent = verdict === undefined ? "" :
    `Observed ${verdict.observed_bits || "nothing"}: ${verdict.matches ? "match" : verdict.best_cause.text}`;
  fillTable(byId("bits"), report?.explanation ?? [], view.bit,
    (bit) => [[bit.position], valueCell(bit), [bit.text], [bit.clause, "clause"]],
    (bit) => pick({ report, bit }));
}

function renderFindings() {
  byId("findings-title").textContent = model.findings.length ? counted(model.findings.length, "finding") : "No findings";
  fillTable(byId("findings"), model.findings, view.event?.findings[0], (finding) => {
    const severity = finding.severity === "SEVERITY_ERROR" ? "error" : "warning";
    const where = model.origins[finding.path] ?? finding.path;
    return [[severity, severity], [`${finding.rule} at ${where}: ${finding.message}`], [finding.clause, "clause"]];
  }, (finding) => pick({ event: model.events.get(finding.path) }));
}

// Chooses a report, one of its bits, or an event, and brings it into view.
function pick({ report, bit, event }) {
  view.bit = bit;
  view.event = event ?? (bit && sourceOf(model, bit));
  view.report = report ?? event?.report ?? view.report;
  const time = view.event?.from ?? view.report?.from ?? model.first;
  const outside = time < view.start || time + 1 > view.start + slotsInView();
  moveTo(outside ? time - slotsInView() * (view.event ? 0.1 : 0.8) : view.start);
  renderReport();
  renderFindings();
}

function goToSlot(slot) {
  moveTo(slot - slotsInView() / 2);
  pick({ report: model.reports.find((it) => it.from >= slot) ?? model.reports.at(-1) });
}

function zoom(factor) {
  const middle = view.start + slotsInView() / 2;
  view.slotWidth = Math.max(8, Math.min(view.slotWidth * factor, 4096));
  moveTo(middle - slotsInView() / 2);
}

function openSection(index) {
  const section = sections[index];
  model = buildModel(section);
  const fitted = (byId("grid").clientWidth - MARGIN) / (model.last - model.first + 2);
  view = { start: model.first - 0.5, slotWidth: Math.max(44, Math.min(fitted, 140)), problem: 0 };
  document.title = byId("title").textContent = section.title;
  const mismatches = model.reports.filter((it) => it.mismatch).length;
  byId("summary").textContent = `${counted(model.reports.length, "report")}, ${counted(model.findings.length, "finding")}` +
    (mismatches ? `, ${mismatches} not matching` : "");
  byId("next-problem").disabled = model.problems.length === 0;
  pick(model.problems[0] ?? { report: model.reports[0] });
}

function stepReport(step) {
  pick({ report: model.reports[model.reports.indexOf(view.report) + step] ?? view.report });
}

sections.forEach((section, i) => byId("section").add(new Option(section.title, i)));
byId("section").hidden = sections.length < 2;
byId("section").onchange = (event) => openSection(event.target.value);
byId("previous-report").onclick = () => stepReport(-1);
byId("next-report").onclick = () => stepReport(1);
byId("next-problem").onclick = () => pick(model.problems[++view.problem % model.problems.length]);
byId("go").onchange = (event) => goToSlot(Number(event.target.value));
byId("zoom-in").onclick = () => zoom(1.5);
byId("zoom-out").onclick = () => zoom(1 / 1.5);
byId("overview").onclick = (event) =>
  goToSlot(model.first + (event.offsetX / byId("overview").clientWidth) * (model.last - model.first));
byId("grid").onpointermove = (event) => {
  if (event.buttons === 1 && event.movementX !== 0) moveTo(view.start - event.movementX / view.slotWidth);
};
byId("grid").onwheel = (event) => {
  if (event.deltaX !== 0) moveTo(view.start + event.deltaX / view.slotWidth);
};
byId("grid").onkeydown = (event) => {
  const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (direction) moveTo(view.start + (direction * slotsInView()) / 4);
};
window.onresize = () => moveTo(view.start);

openSection(0);
const linkedSlot = /^#slot=(\d+)$/.exec(location.hash);
if (linkedSlot) goToSlot(Number(linkedSlot[1]));
