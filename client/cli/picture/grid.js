// Draws the part of the slot grid that is in view, so the cost does not grow with the trace.
"use strict";

const MARGIN = 76;
const REPORT_LANE_HEIGHT = 42;
const LANE_GAP = { dci: 22, data: 14, "uplink-dci": 8, "uplink-data": 2 };  // above each lane
const BOX_HEIGHT = { dci: 14, data: 20, "uplink-dci": 14, "uplink-data": 18 };

// Everything from the input goes in as text or as a number; nothing is parsed as markup.
function draw(parent, tag, attributes, text) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  if (text !== undefined) node.textContent = text;
  return parent.appendChild(node);
}

function styleOfBit(bit) {
  if (bit.reason === "BIT_REASON_NDI") return "plain";
  return bit.ack ? "ack" : "nack";
}

class Grid {
  constructor(svg, model, view, pick) {
    Object.assign(this, { svg, model, view, pick });
    this.laneTop = {};
    let y = 0;
    for (const lane of model.hasUplink ? Object.keys(LANE_GAP) : ["dci", "data"]) {
      this.laneTop[lane] = y + LANE_GAP[lane];
      y = this.laneTop[lane] + model.tiers[lane] * (BOX_HEIGHT[lane] + 2);
    }
    this.rowHeight = y + 10;
    this.end = view.start + (svg.clientWidth - MARGIN) / view.slotWidth;
  }

  x(time) { return MARGIN + (time - this.view.start) * this.view.slotWidth; }

  reportTop(lane) { return this.model.cells.length * this.rowHeight + 44 + lane * REPORT_LANE_HEIGHT; }

  render() {
    const { svg, model, view } = this;
    svg.replaceChildren();
    const height = this.reportTop(model.reportLanes.length);
    svg.setAttribute("height", height);
    for (const cell of model.cells) this.drawSlots(cell);
    const visible = [...model.events.values()].filter((it) => it.to > view.start && it.from < this.end);
    for (const event of visible) this.drawLinks(event);
    for (const event of visible) this.drawEvent(event);
    for (const report of model.reports) {
      if (report.to > view.start && report.from < this.end) this.drawReport(report);
    }
    draw(svg, "rect", { class: "margin", width: MARGIN - 2, height });
    for (const cell of model.cells) {
      const y = cell.row * this.rowHeight;
      draw(svg, "text", { y: y + 33 }, `Cell ${cell.index}`);
      draw(svg, "text", { y: y + 48, class: "faint" }, `${cell.downlink.scs_khz} kHz`);
      if (cell.secondary_group) draw(svg, "text", { y: y + 63, class: "faint" }, "secondary");
    }
    model.reportLanes.forEach((names, lane) => {
      const lines = ["HARQ-ACK", ...names.map((name) => name.replace(" group", ""))];
      const top = this.reportTop(lane) + (names.length ? 9 : 15);
      lines.forEach((line, i) => draw(svg, "text", { y: top + 12 * i, class: i ? "faint" : "" }, line));
    });
  }

  drawSlots(cell) {
    const { slot_length: length, origin, symbols, formats } = cell.downlink;
    const width = length * this.view.slotWidth;
    const top = cell.row * this.rowHeight + 18;
    const height = this.rowHeight - 20;
    const step = Math.ceil(6 / width);  // slots too thin to see are sampled
    const labelStep = step * Math.ceil(60 / (width * step));
    const first = Math.max(0, Math.floor((this.view.start - origin) / length / step) * step);
    for (let slot = first; origin + slot * length < this.end; slot += step) {
      const x = this.x(origin + slot * length);
      for (const run of formats[slot % formats.length].matchAll(/D+|F+|U+/g)) {
        const unit = (width * step) / symbols;
        draw(this.svg, "rect", { class: run[0][0], x: x + run.index * unit, y: top, width: run[0].length * unit, height });
      }
      draw(this.svg, "line", { class: "slot", x1: x, x2: x, y1: top - 4, y2: top + height });
      if (slot % labelStep === 0 || width > 8 * String(slot).length + 8) {
        draw(this.svg, "text", { class: "faint", x: x + 3, y: top - 4 }, slot);
      }
    }
  }

  place(box) {
    const x = this.x(box.from);
    const width = Math.max(this.x(box.to) - x, 3);
    const height = BOX_HEIGHT[box.lane];
    return { x, width, y: box.cell.row * this.rowHeight + this.laneTop[box.lane] + box.tier * (height + 2), height };
  }

  drawLinks(event) {
    const [first, ...rest] = event.boxes.map((box) => this.place(box));
    const classes = ["link", event === this.view.event ? "chosen" : "", event.boxes[0].style === "lost" ? "lost" : "",
      event.report !== undefined && event.report === this.view.report ? "current" : ""].join(" ");
    if (event.boxes[0].lane.endsWith("dci")) {
      const y = first.y + first.height;
      for (const box of rest) {
        draw(this.svg, "path", { class: classes, d: `M${first.x + 1.5} ${y}V${(y + box.y) / 2}H${box.x + box.width / 2}V${box.y}` });
      }
    }
    if (event.report === undefined) return;
    const last = rest.at(-1) ?? first;
    const [x1, y1] = [last.x + last.width / 2, last.y + last.height];
    const [x2, y2] = [this.x((event.report.from + event.report.to) / 2), this.reportTop(event.report.lane)];
    draw(this.svg, "path", { class: classes, d: `M${x1} ${y1}C${x1} ${y2 - 6} ${x2} ${y2 - 40} ${x2} ${y2}` });
  }

  drawEvent(event) {
    const chosenItems = event === this.view.event ? this.view.bit?.pdschs : [];
    for (const box of event.boxes) {
      const at = this.place(box);
      const chosen = event === this.view.event && (box.item === undefined || (chosenItems?.includes(box.item) ?? true));
      const rect = draw(this.svg, "rect", { ...at, rx: 2, class: `pick ${box.style}${chosen ? " chosen" : ""}` });
      draw(rect, "title", {}, [event.path, this.model.origins[event.path], box.label].filter(Boolean).join(", "));
      rect.addEventListener("click", () => this.pick({ event }));
      if (box.item === undefined && this.view.slotWidth >= 36) {
        draw(this.svg, "text", { x: at.x + at.width + 3, y: at.y + 11 }, box.label);
      } else if (at.width >= 24) {
        draw(this.svg, "text", { class: `inside ${box.style}`, x: at.x + at.width / 2, y: at.y + 14 }, box.label);
      }
    }
    if (event.findings.length === 0) return;
    const at = this.place(event.boxes[0]);
    const error = event.findings.some((it) => it.severity === "SEVERITY_ERROR");
    this.drawMark(at.x - 7, at.y + 7, error, event.findings.map((it) => `${it.rule}: ${it.message}`).join("\n"), { event });
  }

  drawMark(cx, cy, error, text, target) {
    const mark = draw(this.svg, "circle", { class: `pick ${error ? "error" : "warning"}-mark`, cx, cy, r: 7 });
    draw(mark, "title", {}, text);
    mark.addEventListener("click", () => this.pick(target));
    draw(this.svg, "text", { class: "inside", x: cx, y: cy + 4 }, "!");
  }

  // The chosen report may be wider than its slot, so that its bits can be read and picked.
  drawReport(report) {
    const chosen = report === this.view.report;
    const count = report.bits.length;
    const ownWidth = this.view.slotWidth * (report.to - report.from);
    const room = chosen ? Math.max(ownWidth, 200) : Math.max(ownWidth - 2, 1);
    const bitWidth = Math.min(16, room / Math.max(count, 1));
    const width = bitWidth * Math.max(count, 1);
    const left = Math.min(this.x((report.from + report.to) / 2) - width / 2, chosen ? this.svg.clientWidth - width - 2 : Infinity);
    const y = this.reportTop(report.lane);
    if (count === 0 || bitWidth < 2) {
      const rect = draw(this.svg, "rect", { class: `pick ${count ? "plain" : "lost"}`, x: left, y, width, height: 20 });
      rect.addEventListener("click", () => this.pick({ report }));
    } else {
      report.explanation.forEach((bit, i) => {
        const x = left + i * bitWidth;
        const classes = `pick ${styleOfBit(bit)}${bit === this.view.bit ? " chosen" : ""}`;
        const rect = draw(this.svg, "rect", { class: classes, x, y, width: bitWidth - 1, height: 20 });
        draw(rect, "title", {}, bit.text);
        rect.addEventListener("click", () => this.pick({ report, bit }));
        if (bitWidth >= 9) draw(this.svg, "text", { class: "inside", x: x + bitWidth / 2 - 0.5, y: y + 14 }, report.bits[i]);
      });
    }
    if (chosen || ownWidth >= 48) {
      const label = report.cancelled ? "cancelled" : report.channel.replace("CHANNEL_", "");
      draw(this.svg, "text", { class: "faint", x: left, y: y + 34 }, label);
    }
    if (report.mismatch) this.drawMark(left - 8, y + 10, true, report.verdict.best_cause.text, { report });
  }

  drawOverview(svg) {
    const { model, view } = this;
    const x = (time) => ((time - model.first) / Math.max(model.last - model.first, 1)) * svg.clientWidth;
    svg.replaceChildren();
    for (const [list, style, y] of [[model.reports, "plain", 11], [model.problems, "nack", 0]]) {
      for (const pixel of new Set(list.map((it) => Math.floor(x(it.at ?? it.from) / 2) * 2))) {
        draw(svg, "rect", { class: style, x: pixel, y, width: 2, height: 18 - y });
      }
    }
    draw(svg, "rect", { class: "window", x: x(view.start), y: 1, width: Math.max(x(this.end) - x(view.start), 3), height: 16 });
  }
}
