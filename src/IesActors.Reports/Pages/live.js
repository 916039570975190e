const main = document.querySelector('main'), drawn = new Map();
document.title = 'IesActors live';
const connection = add(main, 'p', 'kicker');
add(main, 'h1', '', 'Runs');
const runs = add(main, 'div'), charts = add(main, 'div', 'grid'), silos = add(main, 'section', 'card');
add(add(main, 'p'), 'a', '', 'Orleans dashboard').href = 'dashboard/';

function show(state) {
  runs.replaceChildren();
  if (!state.runs.length) add(runs, 'p', 'card', 'There are no runs.');
  for (const run of state.runs) {
    const card = add(runs, 'section', 'card');
    add(card, 'h2', '', run.title);
    add(card, 'progress').value = run.done;
    add(card, 'p', 'note', run.status);
    if (run.chart) {
      const key = `${run.id} ${run.chart.title}`;
      if (drawn.has(key)) drawn.get(key)(run.chart); else drawn.set(key, addChart(charts, run.chart));
    }
  }

  silos.replaceChildren();
  add(silos, 'h2', '', 'Silos');
  addTable(silos, state.silos);
}

async function refresh() {
  try {
    show(await (await fetch('state')).json());
    connection.textContent = 'IesActors · live';
  } catch {
    connection.textContent = 'IesActors · no answer: the run has ended, or its process has stopped';
  }
  setTimeout(refresh, 1000);
}

refresh();
