// The small parts that the views share. All text goes in as text nodes, so a user's term is never read as markup.
'use strict';

/**
 * @typedef {{recording: Recording, now: number, chosen: Constraint | undefined, goTo: (step: number) => void,
 *   choose: (constraint: Constraint) => void}} View What is shown, and what a click can do.
 */

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string} className
 * @param {() => void} action
 * @param {...(Node | string)} children
 */
function button(className, action, ...children) {
  const made = element('button', className, ...children);
  made.addEventListener('click', action);
  return made;
}

/** @param {string} id */
function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/**
 * @param {View} view
 * @param {Constraint} constraint
 * @param {string} role
 * @param {number} when
 */
function chip(view, constraint, role = '', when = view.now) {
  const text = element('span', 'term', view.recording.text(constraint.text, when));
  const made = button(`chip ${role}`, () => view.choose(constraint), text, element('small', '', `#${constraint.number}`));
  made.classList.toggle('chosen', constraint === view.chosen);
  made.title = 'Why is it there?';
  return made;
}

/**
 * @param {View} view
 * @param {Step} step
 */
function stepLink(view, step) {
  const label = step.rule ? `${step.rule.name}, step ${step.number}` : `step ${step.number}`;
  return button('link', () => view.goTo(step.number), label);
}

/**
 * The first of many, and a note on the rest.
 * @template T
 * @param {T[]} items
 * @param {number} most
 * @param {(item: T) => Node} show
 */
function some(items, most, show) {
  const shown = items.slice(0, most).map(show);
  const rest = items.length - most;
  return rest > 0 ? [...shown, element('span', 'muted', `and ${rest.toLocaleString('en')} more`)] : shown;
}
