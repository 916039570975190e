const report = JSON.parse(document.getElementById('data').textContent), main = document.querySelector('main');
document.title = report.title;
add(main, 'p', 'kicker', `IesActors · ${report.study}`);
add(main, 'h1', '', report.title);

// assets.ess.required_energy_mwh reads as "ess · required energy, MWh".
const UNITS = [['_per_mwh', '$/MWh'], ['_per_m3', '$/m³'], ['_m3_h', 'm³/h'], ['_mwh', 'MWh'], ['_mw', 'MW'], ['_m3', 'm³'], ['_km', 'km'], ['_years', 'years']];
function label(path) {
  const parts = path.split('.').filter(part => !['assets', 'economics', 'statistics'].includes(part));
  const [ending, unit] = UNITS.find(([end]) => path.endsWith(end)) ?? ['', ''];
  parts.push(parts.pop().slice(0, -ending.length || undefined).replaceAll('_', ' '));
  return parts.join(' · ') + (unit && `, ${unit}`);
}

const answer = add(main, 'section', report.answer.columns.length ? 'card' : 'card tiles');
if (report.answer.columns.length) {
  addTable(answer, { ...report.answer, rows: report.answer.rows.map(([path, ...cells]) => [label(path), ...cells]) });
} else {
  for (const [path, value] of report.answer.rows) {
    const tile = add(answer, 'div');
    add(tile, 'b', '', value);
    add(tile, 'span', '', label(path)).title = path;
  }
}

if (report.warnings.length) {
  const warnings = add(main, 'section', 'card warning');
  add(warnings, 'h2', '', 'Warnings');
  report.warnings.forEach(warning => add(warnings, 'p', '', warning));
}

const charts = add(main, 'div', 'grid');
report.charts.forEach(chart => addChart(charts, chart));
if (report.charts.length) add(main, 'p', 'note', 'To zoom a chart, hold Ctrl and scroll, or use the buttons at its top right.');

const figures = add(main, 'details', 'card');
add(figures, 'summary', '', 'All figures');
addTable(figures, report.figures);
addTable(add(main, 'section', 'card'), report.record, 'text');
