// The size of the store over time, with marks for backtracking and for the steps that a filter picks.
'use strict';

class Plot {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Step[]} steps
   */
  constructor(canvas, steps) {
    this.canvas = canvas;
    this.steps = steps;
    this.peak = steps.reduce((most, step) => Math.max(most, step.size), 0);
    this.backdrop = document.createElement('canvas');
    canvas.setAttribute('aria-label', `The size of the store over time. Its peak is ${this.peak}.`);
  }

  /** @param {number} step */
  x(step) {
    return (step / Math.max(1, this.steps.length - 1)) * (this.canvas.width - devicePixelRatio);
  }

  /** @param {number} offset From the left edge, in CSS pixels. */
  stepAt(offset) {
    return Math.round((offset / this.canvas.clientWidth) * (this.steps.length - 1));
  }

  /**
   * All but the cursor, which is all that moves from step to step.
   * @param {Step[]} picked
   */
  prepare(picked) {
    const width = (this.backdrop.width = this.canvas.width = Math.max(1, Math.round(this.canvas.clientWidth * devicePixelRatio)));
    const height = (this.backdrop.height = this.canvas.height = Math.round(this.canvas.clientHeight * devicePixelRatio));
    const pen = /** @type {CanvasRenderingContext2D} */ (this.backdrop.getContext('2d'));
    const strip = 6 * devicePixelRatio;
    const floor = height - strip - devicePixelRatio;
    const scale = (floor - 16 * devicePixelRatio) / Math.max(1, this.peak);

    const highest = new Float64Array(width);
    this.steps.forEach(({ number, size }) => {
      const end = Math.min(width, Math.max(Math.floor(this.x(number)) + 1, Math.floor(this.x(number + 1))));
      for (let column = Math.floor(this.x(number)); column < end; ++column) {
        highest[column] = Math.max(highest[column], size);
      }
    });
    pen.beginPath();
    highest.forEach((size, column) => pen.lineTo(column, floor - size * scale));
    pen.strokeStyle = colour('accent');
    pen.lineWidth = 2 * devicePixelRatio;
    pen.stroke();
    pen.lineTo(width, floor);
    pen.lineTo(0, floor);
    pen.fillStyle = colour('accent-soft');
    pen.fill();

    const backtracks = this.steps.filter((step) => step.kind === 'back');
    const marked = picked.length > 0 ? picked : backtracks;
    pen.fillStyle = colour(picked.length > 0 ? 'accent' : 'back');
    for (const column of new Set(marked.map((step) => Math.floor(this.x(step.number))))) {
      pen.fillRect(column, height - strip + devicePixelRatio, 2 * devicePixelRatio, strip);
    }
    const legend = picked.length > 0 ? '; marks show the filtered steps' : backtracks.length > 0 ? '; marks show backtracking' : '';
    pen.fillStyle = colour('muted');
    pen.font = `${11 * devicePixelRatio}px system-ui, sans-serif`;
    pen.fillText(`Store size, at most ${this.peak.toLocaleString('en')}${legend}`, 6 * devicePixelRatio, 10 * devicePixelRatio);
  }

  /** @param {number} now */
  draw(now) {
    const pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext('2d'));
    pen.clearRect(0, 0, this.canvas.width, this.canvas.height);
    pen.drawImage(this.backdrop, 0, 0);
    pen.fillStyle = colour('text');
    pen.fillRect(this.x(now), 0, devicePixelRatio, this.canvas.height);
  }
}

/** @param {string} name */
function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}
