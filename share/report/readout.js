// Copied into every report.html. Reads a map's value out under the pointer.
for (const figure of document.querySelectorAll("figure[data-levels]")) {
  const { name, unit, placeUnit, frame, levels } = figure.dataset;
  const [left, top, width, height, columns, rows, perPixel, low, high, x0, y0, ySign] = frame.split(" ").map(Number);
  const bytes = atob(levels);
  const levelAt = (index) => bytes.charCodeAt(2 * index) + 256 * bytes.charCodeAt(2 * index + 1);
  const values = new Float32Array(columns * rows).fill(NaN);
  for (let index = 0, pixel = 0; 2 * index < bytes.length; index++) {
    if (levelAt(index) === 0) {
      pixel += levelAt(++index);
    } else {
      values[pixel++] = low + ((high - low) * (levelAt(index) - 1)) / 65534;
    }
  }

  const svg = figure.querySelector("svg");
  const output = figure.appendChild(document.createElement("output"));
  const places = Math.max(0, -Math.floor(Math.log10(perPixel)));
  svg.addEventListener("pointerleave", () => (output.textContent = ""));
  svg.addEventListener("pointermove", (event) => {
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    const x = Math.floor(((at.x - left) / width) * columns);
    const y = Math.floor(((at.y - top) / height) * rows);
    const value = values[y * columns + x];
    const reading = Number.isNaN(value) ? `No ${name.toLowerCase()}` : `${name} ${value.toPrecision(3)} ${unit}`;
    const place = `x ${((x0 + x) * perPixel).toFixed(places)}, y ${((y0 + ySign * y) * perPixel).toFixed(places)} ${placeUnit}`;
    output.textContent = x < 0 || y < 0 || x >= columns || y >= rows ? "" : `${reading} at ${place}`;
    output.style.left = `${event.clientX + 14}px`;
    output.style.top = `${event.clientY + 14}px`;
  });
}
