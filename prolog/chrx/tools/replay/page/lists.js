// The two long lists, of steps and of stored constraints. Each shows only a part, however long the run.
'use strict';

const stepsAround = 40;
const mostOfSymbol = 60;

/**
 * @param {View} view
 * @param {Step[]} shown The steps that pass the filters.
 * @param {number} index Where the present step is, or would be, among them.
 */
function stepItems(view, shown, index) {
  return shown.slice(Math.max(0, index - stepsAround), index + stepsAround).map((step) => {
    const heads = [...step.kept, ...step.removed].map((head) => view.recording.text(head.text, step.number)).join(', ');
    const summary = element('span', `summary ${step.kind}`, stepSummary(view.recording, step));
    summary.append(element('span', 'muted', ` ${heads}`));
    const row = button('', () => view.goTo(step.number), element('span', 'number', String(step.number)), summary);
    row.tabIndex = -1;
    row.classList.toggle('undone', step.undone <= view.now && step.kind !== 'back');
    if (step.number === view.now) {
      row.setAttribute('aria-current', 'step');
    }
    return element('li', '', row);
  });
}

/**
 * @param {Recording} recording
 * @param {Step} step
 */
function stepSummary(recording, step) {
  const text = (/** @type {Pieces} */ pieces) => recording.text(pieces, step.number);
  switch (step.kind) {
    case 'start':
      return 'start';
    case 'add':
      return `+ ${text(step.added[0].text)}`;
    case 'fire':
      return step.rule?.name ?? '';
    case 'bind':
      return step.bindings.slice(0, 4).map(([variable, value]) => `${recording.nameOf(variable)} = ${text(value)}`).join(', ');
    case 'back':
      return `\u21a9 back to ${step.cause?.number}`;
  }
}

/**
 * @param {View} view
 * @param {number | undefined} only A symbol.
 */
function storeContents(view, only) {
  const { recording, now } = view;
  const step = recording.steps[now];
  const groups = recording.data.symbols.map(() => /** @type {Constraint[]} */ ([]));
  for (const constraint of recording.constraints) {
    if (constraint.added.number > now) {
      break;
    }
    if (recording.isStored(constraint, now)) {
      groups[constraint.symbol].push(constraint);
    }
  }
  const role = (/** @type {Constraint} */ constraint) =>
    step.kind === 'add' && constraint.added === step ? 'added' : step.kept.includes(constraint) ? 'kept' : '';
  const sections = groups.flatMap((group, symbol) =>
    group.length === 0 || (only !== undefined && symbol !== only)
      ? []
      : [
          element('h3', '', `${recording.data.symbols[symbol]} \u00d7 ${group.length.toLocaleString('en')}`),
          element('div', 'chips', ...some(group.reverse(), mostOfSymbol, (constraint) => chip(view, constraint, role(constraint)))),
        ],
  );
  return [element('h2', '', 'Store ', element('span', 'muted', counted(step.size, 'constraint'))), ...sections];
}
