// Turns one section of the data into things with a place in time. Time is in PUCCH slots.
"use strict";

function buildModel(section) {
  const { trace, response } = section;
  const cells = new Map(section.cells.map((cell, row) => [cell.index, { ...cell, row }]));
  const span = (grid, slot, start, length) => {
    const symbol = grid.slot_length / grid.symbols;
    const from = slot * grid.slot_length + start * symbol;
    return { from, to: from + length * symbol };
  };
  const events = new Map();
  const addEvent = (list, index, cell, boxes, feedbackSlot) => {
    const path = `trace.${list}[${index}]`;
    const to = Math.max(...boxes.map((box) => box.to), (feedbackSlot ?? -1) + 1);
    const from = Math.min(...boxes.map((box) => box.from));
    events.set(path, { path, cell, boxes, feedbackSlot, from, to, findings: [] });
  };
  const dciBox = (cell, dci, label) => ({
    ...span(cell.downlink, dci.slot, dci.symbol, dci.pdcch_symbols || 1),
    lane: "dci", style: dci.missed ? "lost" : "dci", label: label + (dci.missed ? " missed" : ""),
  });
  // An aggregated item has a box in each of its slots.
  const itemBoxes = (grid, item, index, style) =>
    Array.from({ length: item.repetitions }, (_, repetition) => ({
      ...span(grid, item.slot + repetition, item.start, item.length),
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
    const pdschs = result.pdschs.flatMap((pdsch, p) =>
      itemBoxes(cell.downlink, pdsch, p, pdschStyle(dci, pdsch, p)));
    addEvent("dl_dcis", i, cell, [dciBox(cell, dci, `DCI ${i}`), ...pdschs], result.feedback_slot);
  });
  response.sps_pdschs.forEach(({ pdsch, feedback_slot }, i) => {
    const cell = cells.get(trace.sps_pdschs[i].cell);
    const style = pdschStyle(trace.sps_pdschs[i], pdsch, 0);
    addEvent("sps_pdschs", i, cell, itemBoxes(cell.downlink, pdsch, 0, style), feedback_slot);
  });
  response.ul_dcis.forEach((result, i) => {
    const dci = trace.ul_dcis[i];
    const cell = cells.get(dci.cell);
    const puschs = result.puschs.flatMap((pusch, p) =>
      itemBoxes(cell.uplink, pusch, p, dci.missed ? "lost" : "pusch"));
    const boxes = [dciBox(cell, dci, `UL ${i}`), ...puschs];
    addEvent("ul_dcis", i, cell, boxes.map((box) => ({ ...box, lane: `uplink-${box.lane}` })));
  });
  response.cg_puschs.forEach((pusch, i) => {
    const cell = cells.get(trace.cg_puschs[i].cell);
    const boxes = itemBoxes(cell.uplink, pusch, 0, pusch.cancelled ? "lost" : "pusch");
    addEvent("cg_puschs", i, cell, boxes.map((box) => ({ ...box, lane: "uplink-data" })));
  });
  trace.broadcast_pdschs.forEach((pdsch, i) => {
    const cell = cells.get(pdsch.cell);
    const box = span(cell.downlink, pdsch.slot, pdsch.start, pdsch.length);
    const label = pdsch.rnti.replace("RNTI_", "");
    addEvent("broadcast_pdschs", i, cell, [{ ...box, lane: "dci", style: "broadcast", label }]);
  });
  for (const finding of response.findings) events.get(finding.path)?.findings.push(finding);

  const reports = response.reports.map((report) => ({
    ...report, from: report.slot,
    mismatch: report.verdict !== undefined && !report.verdict.matches,
  }));
  const all = [...events.values()];
  const problems = [
    ...all.filter((event) => event.findings.length > 0).map((event) => ({ at: event.from, event })),
    ...reports.filter((report) => report.mismatch).map((report) => ({ at: report.from, report })),
  ].sort((a, b) => a.at - b.at);
  const first = [...all, ...reports].reduce((min, it) => Math.min(min, it.from), Infinity);
  const last = [...all, ...reports].reduce((max, it) => Math.max(max, it.to ?? it.from + 1), 0);
  return {
    cells: [...cells.values()], events, reports, problems, findings: response.findings,
    origins: section.origins, hasUplink: response.ul_dcis.length + response.cg_puschs.length > 0,
    first: Number.isFinite(first) ? Math.floor(first) : 0, last: Math.ceil(last),
  };
}

function sourceOf(model, bit) {
  if (bit.dl_dci !== undefined) return model.events.get(`trace.dl_dcis[${bit.dl_dci}]`);
  return model.events.get(`trace.sps_pdschs[${bit.sps_pdsch}]`);
}
