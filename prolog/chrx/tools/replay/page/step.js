// The present step: its rule, and what it keeps, removes, adds and binds.
'use strict';

const mostInRow = 24;

/** @param {View} view */
function stepContents(view) {
  const step = view.recording.steps[view.now];
  const cause = step.cause;
  if (step.kind === 'start') {
    return [element('h2', '', 'Start'), element('p', 'muted', `The store has ${counted(step.size, 'constraint')}.`)];
  }
  if (step.kind === 'fire') {
    return [title(`Rule ${step.rule?.name} fires`, step), ...firingContents(view, step, step.effects)];
  }
  if (step.kind === 'back') {
    return backtrackingContents(view, step);
  }
  const verb = step.kind === 'add' ? 'adds a constraint' : 'binds';
  return cause
    ? [title(`Rule ${cause.rule?.name} ${verb}`, cause), ...firingContents(view, cause, [step])]
    : [element('h2', '', `The goal ${verb}`), rows(effectRows(view, [step]))];
}

/**
 * @param {string} text
 * @param {Step} firing
 */
function title(text, firing) {
  return element('h2', '', `${text} `, element('span', 'muted', firing.rule?.place ?? ''));
}

/**
 * @param {View} view
 * @param {Step} firing
 * @param {Step[]} effects
 */
function firingContents(view, firing, effects) {
  const rule = /** @type {Rule} */ (firing.rule);
  const values = rule.variables.map((name, index) => equation(name, view.recording.text(firing.values[index], firing.number)));
  const heads = (/** @type {'kept' | 'removed'} */ role) => firing[role].map((head) => chip(view, head, role, firing.number));
  return [
    highlighted(rule),
    rows([
      ['Fired as', firing.number === view.now ? [] : [stepLink(view, firing)]],
      ['With', values],
      ['Keeps', heads('kept')],
      ['Removes', heads('removed')],
      ...effectRows(view, effects),
    ]),
  ];
}

/**
 * @param {View} view
 * @param {Step[]} effects
 * @returns {[string, Node[]][]}
 */
function effectRows(view, effects) {
  const added = effects.flatMap((step) => step.added);
  return [
    ['Adds', some(added, mostInRow, (constraint) => chip(view, constraint, 'added', constraint.added.number))],
    ['Binds', bindingList(view, effects)],
  ];
}

/**
 * @param {View} view
 * @param {Step[]} steps
 * @param {Binding[]} except
 */
function bindingList({ recording }, steps, except = []) {
  const left = new Set(except.map(([variable]) => variable));
  const all = steps.flatMap((step) => step.bindings.map(([variable, value]) => ({ step, variable, value })));
  return some(all.filter(({ variable }) => !left.has(variable)), mostInRow, ({ step, variable, value }) =>
    equation(recording.nameOf(variable), recording.text(value, step.number)),
  );
}

/**
 * @param {View} view
 * @param {Step} step
 */
function backtrackingContents(view, step) {
  const { recording, now } = view;
  const lost = step.effects.flatMap((undone) => undone.added).filter((added) => recording.isStored(added, now - 1));
  const restored = step.effects.flatMap((undone) => undone.removed).filter((removed) => recording.isStored(removed, now));
  const undone = step.effects.filter((other) => other.kind !== 'back');
  const target = stepLink(view, step.cause ?? step);
  return [
    element('h2', '', 'Backtracking'),
    element('p', '', 'Prolog goes back to just after ', target, `, and undoes ${counted(undone.length, 'step')}.`),
    rows([
      ['Takes out', some(lost, mostInRow, (constraint) => chip(view, constraint, 'removed', now - 1))],
      ['Puts back', some(restored, mostInRow, (constraint) => chip(view, constraint, 'added'))],
      ['Unbinds', bindingList(view, step.effects, step.bindings)],
      ['Still bound', bindingList(view, [step])],
    ]),
  ];
}

/** @param {[string, Node[]][]} entries */
function rows(entries) {
  const filled = entries.filter(([, items]) => items.length > 0);
  return element('dl', '', ...filled.flatMap(([label, items]) => [element('dt', '', label), element('dd', '', ...items)]));
}

/**
 * @param {string} name
 * @param {string} value
 */
function equation(name, value) {
  return element('span', 'equation', element('var', '', name), ` = ${value}`);
}

/**
 * Quoted text and comments are single tokens, so a name inside them is left alone.
 * @param {Rule} rule
 */
function highlighted(rule) {
  const tokens = rule.source.split(/(0'.|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|%.*|[\p{L}\p{N}_]+)/u);
  const source = element('pre', '');
  tokens.forEach((token) => source.append(rule.variables.includes(token) ? element('var', '', token) : token));
  return source;
}
