// Why a constraint is there: the firing that added it, then why that one's heads were there, and so on.
'use strict';

const levelsOpen = 2;

/** @param {View} view */
function whyContents(view) {
  const constraint = view.chosen;
  if (!constraint) {
    return [element('h2', '', 'Why'), element('p', 'muted', 'Choose any constraint to see why it is there, and what removed it.')];
  }
  return [
    element('h2', '', `Why #${constraint.number}`),
    element('ul', 'tree', lineage(view, constraint, levelsOpen)),
    element('h3', '', 'What became of it'),
    ...fate(view, constraint),
  ];
}

/**
 * A branch is built when it is opened: a history can be very deep, and share much.
 * @param {View} view
 * @param {Constraint} constraint
 * @param {number} levels
 * @returns {HTMLElement}
 */
function lineage(view, constraint, levels) {
  const { cause, number } = constraint.added;
  const subject = chip({ ...view, chosen: undefined }, constraint, '', number);
  if (!cause) {
    const source = number === 0 ? [' was there before the goal'] : [' from the goal, ', stepLink(view, constraint.added)];
    return element('li', '', element('span', 'toggle'), subject, ...source);
  }
  const heads = element('ul', '');
  const open = (/** @type {boolean} */ isOpen) => {
    toggle.setAttribute('aria-expanded', String(isOpen));
    heads.replaceChildren(...(isOpen ? [...cause.kept, ...cause.removed] : []).map((head) => lineage(view, head, levels - 1)));
  };
  const toggle = button('toggle', () => open(toggle.getAttribute('aria-expanded') === 'false'));
  toggle.setAttribute('aria-label', 'The heads of this firing');
  open(levels > 0);
  return element('li', '', toggle, subject, ' by ', stepLink(view, cause), heads);
}

/**
 * @param {View} view
 * @param {Constraint} constraint
 */
function fate(view, constraint) {
  const { steps } = view.recording;
  const undoing = (/** @type {Step} */ step) => stepLink(view, steps[step.undone]);
  const removal = (/** @type {Step} */ step) => {
    const again = step.undone < constraint.added.undone ? [', and put back by backtracking at ', undoing(step)] : [];
    return element('p', '', 'Removed by ', stepLink(view, step), ...again);
  };
  const lines = [...some(constraint.removals.slice(0, -1), 7, removal), ...constraint.removals.slice(-1).map(removal)];
  if (constraint.added.undone < Infinity) {
    lines.push(element('p', '', 'Undone by backtracking at ', undoing(constraint.added)));
  } else if (view.recording.isStored(constraint, steps.length - 1)) {
    lines.push(element('p', '', 'It is in the store at the last step.'));
  }
  return lines;
}
