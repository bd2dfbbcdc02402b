// Turns one section of the data into things with a place in time. Time is in slots of the
// first group's PUCCH.
"use strict";

const MAX_TIERS = 4;
const REQUESTS = { DCI_PURPOSE_ONE_SHOT_REQUEST: "one-shot", DCI_PURPOSE_CODEBOOK_RETRANSMISSION: "resend" };

// Gives each report its time and its lane: one lane for each codebook that can share a slot.
function placeReports(section) {
  const lanes = new Map();
  const reports = section.response.reports.map((report) => {
    const group = section.groups[Number(report.secondary_group)];
    const length = group.pucch.slot_length / group.subslots[report.priority];
    const from = report.slot * group.pucch.slot_length + (report.subslot ?? 0) * length;
    const laneKey = 4 * Number(report.secondary_group) + 2 * (1 - report.priority) + (report.coreset_pool ?? 0);
    const names = [report.secondary_group && "secondary group", report.priority > 0 && "priority 1",
      report.coreset_pool !== undefined && `pool ${report.coreset_pool}`].filter(Boolean);
    lanes.set(laneKey, names);
    const details = report.subslot === undefined ? names : [`sub-slot ${report.subslot}`, ...names];
    return {
      ...report, from, to: from + length, laneKey,
      name: `Slot ${report.slot}${details.length ? ` (${details.join(", ")})` : ""}`,
      mismatch: report.verdict !== undefined && !report.verdict.matches,
    };
  });
  const keys = [...lanes.keys()].sort((a, b) => a - b);
  for (const report of reports) report.lane = keys.indexOf(report.laneKey);
  return { reports, reportLanes: keys.length ? keys.map((key) => lanes.get(key)) : [[]] };
}

// Returns a function from a DCI or an SPS PDSCH to the report that it points to.
function reportFinder(reports) {
  const key = (secondary, slot, subslot) => `${secondary} ${slot} ${subslot}`;
  const byTime = new Map();
  for (const report of reports) {
    const time = key(report.secondary_group, report.slot, report.subslot);
    byTime.set(time, [...(byTime.get(time) ?? []), report]);
  }
  return (cell, source, result, isOwnBit) => {
    if (result.feedback_pending) return undefined;
    const candidates = (byTime.get(key(cell.secondary_group, result.feedback_slot, result.feedback_subslot)) ?? [])
      .filter((it) => (it.coreset_pool ?? source.coreset_pool) === source.coreset_pool);
    if (candidates.length < 2) return candidates[0];
    // SPS takes its priority from the context, so only the bits show it.
    const explaining = candidates.find((it) => it.explanation.some(isOwnBit));
    return explaining ?? candidates.find((it) => it.priority === (source.priority ?? 0));
  };
}

// Boxes that overlap in a lane go one under the other. Returns the tiers that each lane needs.
function stackBoxes(events) {
  const tiers = { dci: 1, data: 1, "uplink-dci": 1, "uplink-data": 1 };
  const busyUntil = new Map();
  for (const box of events.flatMap((event) => event.boxes).sort((a, b) => a.from - b.from)) {
    const key = `${box.cell.row} ${box.lane}`;
    const ends = busyUntil.get(key) ?? [];
    const free = ends.findIndex((end) => end < box.from + 1e-6);
    box.tier = free >= 0 ? free : Math.min(ends.length, MAX_TIERS - 1);
    ends[box.tier] = Math.max(ends[box.tier] ?? -Infinity, box.to);
    busyUntil.set(key, ends);
    tiers[box.lane] = Math.max(tiers[box.lane], ends.length);
  }
  return tiers;
}

function buildModel(section) {
  const { trace, response } = section;
  const cells = new Map(section.cells.map((cell, row) => [cell.index, { ...cell, row }]));
  const { reports, reportLanes } = placeReports(section);
  const findReport = reportFinder(reports);
  const span = (cell, link, slot, start, length) => {
    const grid = cell[link];
    const symbol = grid.slot_length / grid.symbols;
    const from = grid.origin + slot * grid.slot_length + start * symbol;
    return { cell, from, to: from + length * symbol };
  };
  const events = new Map();
  const addEvent = (list, index, boxes, report) => {
    const path = `trace.${list}[${index}]`;
    const to = Math.max(...boxes.map((box) => box.to), report?.to ?? -Infinity);
    const from = Math.min(...boxes.map((box) => box.from));
    events.set(path, { path, boxes, report, from, to, findings: [] });
  };
  // The PDCCH is drawn on the cell that carries it.
  const dciBox = (cell, dci, label, pending) => {
    const carrier = cells.get(dci.format === "DCI_FORMAT_1_3" ? cell.set_scheduling_cell : cell.scheduling_cell);
    const notes = [REQUESTS[dci.one_shot_request ? "DCI_PURPOSE_ONE_SHOT_REQUEST" : dci.purpose],
      pending && "pending", dci.missed && "missed"];
    return {
      ...span(carrier, "downlink", dci.slot, dci.symbol, dci.pdcch_symbols || 1),
      lane: "dci", style: dci.missed ? "lost" : "dci", label: [label, ...notes].filter(Boolean).join(" "),
    };
  };
  // An aggregated item has a box in each of its slots.
  const itemBoxes = (cell, link, item, index, style) =>
    Array.from({ length: item.repetitions }, (_, repetition) => ({
      ...span(cell, link, item.slot + repetition, item.start, item.length),
      lane: "data", item: index, style: item.skipped ? "lost" : style,
      label: item.skipped ? "skip" : `H${item.harq_process}`,
    }));
  const pdschStyle = (source, pdsch, index) => {
    if (pdsch.decoding === "DECODING_NOT_EXPECTED") return "lost";
    if (trace.crc_unknown) return "plain";
    const results = [source.tb1_ok[index], source.tb2_ok?.[index]]
      .concat(source.tb1_cbg_ok ?? [], source.tb2_cbg_ok ?? []);
    return results.includes(false) ? "nack" : "ack";
  };

  response.dl_dcis.forEach((result, i) => {
    const dci = trace.dl_dcis[i];
    const cell = cells.get(dci.cell);
    const pdschs = result.pdschs.flatMap((pdsch, p) => {
      const other = dci.co_scheduled.find((it) => it.cell === pdsch.cell);
      const style = other ? pdschStyle(other, pdsch, 0) : pdschStyle(dci, pdsch, p);
      return itemBoxes(cells.get(pdsch.cell) ?? cell, "downlink", pdsch, p, style);
    });
    const report = findReport(cell, dci, result, (bit) => bit.dl_dci === i);
    addEvent("dl_dcis", i, [dciBox(cell, dci, `DCI ${i}`, result.feedback_pending), ...pdschs], report);
  });
  response.sps_pdschs.forEach((result, i) => {
    const sps = trace.sps_pdschs[i];
    const cell = cells.get(sps.cell);
    const boxes = itemBoxes(cell, "downlink", result.pdsch, 0, pdschStyle(sps, result.pdsch, 0));
    addEvent("sps_pdschs", i, boxes, findReport(cell, sps, result, (bit) => bit.sps_pdsch === i));
  });
  response.ul_dcis.forEach((result, i) => {
    const dci = trace.ul_dcis[i];
    const cell = cells.get(dci.cell);
    const puschs = result.puschs.flatMap((pusch, p) =>
      itemBoxes(cell, "uplink", pusch, p, dci.missed ? "lost" : "pusch"));
    const boxes = [dciBox(cell, dci, `UL ${i}`), ...puschs];
    addEvent("ul_dcis", i, boxes.map((box) => ({ ...box, lane: `uplink-${box.lane}` })));
  });
  response.cg_puschs.forEach((pusch, i) => {
    const cell = cells.get(trace.cg_puschs[i].cell);
    const boxes = itemBoxes(cell, "uplink", pusch, 0, pusch.cancelled ? "lost" : "pusch");
    addEvent("cg_puschs", i, boxes.map((box) => ({ ...box, lane: "uplink-data" })));
  });
  trace.broadcast_pdschs.forEach((pdsch, i) => {
    const cell = cells.get(pdsch.cell);
    const box = span(cell, "downlink", pdsch.slot, pdsch.start, pdsch.length);
    const label = pdsch.rnti.replace("RNTI_", "");
    addEvent("broadcast_pdschs", i, [{ ...box, lane: "dci", style: "broadcast", label }]);
  });
  for (const finding of response.findings) events.get(finding.path)?.findings.push(finding);

  const all = [...events.values()];
  const problems = [
    ...all.filter((event) => event.findings.length > 0).map((event) => ({ at: event.from, event })),
    ...reports.filter((report) => report.mismatch).map((report) => ({ at: report.from, report })),
  ].sort((a, b) => a.at - b.at);
  const first = [...all, ...reports].reduce((min, it) => Math.min(min, it.from), Infinity);
  const last = [...all, ...reports].reduce((max, it) => Math.max(max, it.to), 0);
  return {
    cells: [...cells.values()], events, reports, reportLanes, problems, findings: response.findings,
    tiers: stackBoxes(all),
    origins: section.origins, hasUplink: response.ul_dcis.length + response.cg_puschs.length > 0,
    first: Number.isFinite(first) ? Math.floor(first) : 0, last: Math.ceil(last),
  };
}

function sourceOf(model, bit) {
  if (bit.dl_dci !== undefined) return model.events.get(`trace.dl_dcis[${bit.dl_dci}]`);
  return model.events.get(`trace.sps_pdschs[${bit.sps_pdsch}]`);
}
