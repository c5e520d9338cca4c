"use strict";

// Okabe and Ito's colours, which the colour-blind can tell apart.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"];
const GREY = "#6b7280";

function typeset() {
  for (const formula of document.querySelectorAll(".math")) {
    katex.render(formula.textContent, formula, { throwOnError: false, strict: false });
  }
}

// A logarithmic y axis is a linear one over exponents, since a run may span hundreds of orders.
function dataset(series, position, plot) {
  const numbers = series.points.trim().split(" ").map(Number);
  const data = [];
  for (let i = 0; i < numbers.length; i += 2) {
    data.push({ x: numbers[i], y: plot.logY ? Math.log10(numbers[i + 1]) : numbers[i + 1] });
  }
  const line = { label: series.label, data, showLine: true, pointRadius: 0, borderWidth: 2, pointStyle: "line" };
  const styles = {
    line: { borderColor: COLOURS[position % COLOURS.length] },
    dashed: { borderColor: GREY, borderDash: [5, 4], borderWidth: 1.5 },
    faint: { borderColor: "#c9ced6", borderWidth: 1 },
    band: { borderColor: "#c9ced6", borderWidth: 1, backgroundColor: "#9ca3af33", fill: "+1", pointStyle: "rect" },
    dots: { showLine: false, pointRadius: 3, pointStyle: "circle", borderColor: COLOURS[1], backgroundColor: COLOURS[1] },
    rings: { pointRadius: 5.5, pointStyle: "circle", borderWidth: 1.5, borderColor: COLOURS[2], backgroundColor: "#0000" },
  };
  return { ...line, ...styles[series.style] };
}

function powerOfTen(exponent) {
  if (!Number.isInteger(exponent)) return null;
  const raised = String(exponent).replace(/./g, (c) => (c === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c]));
  return exponent === 0 ? "1" : "10" + raised;
}

function draw(canvas) {
  const plot = JSON.parse(canvas.dataset.plot);
  const datasets = plot.series.map((series, position) => dataset(series, position, plot));
  const x = { type: plot.logX ? "logarithmic" : "linear", bounds: plot.logX ? "data" : "ticks", title: { display: true, text: plot.x } };
  const y = { title: { display: true, text: plot.y }, ticks: { precision: 0 } };
  if (plot.logX) x.ticks = { maxRotation: 0, autoSkip: false, callback: (k) => (/^[125]0*$/.test(k) ? k : null) };
  if (plot.logY) {
    const exponents = datasets.flatMap((set) => set.data.map((point) => point.y)).filter(Number.isFinite);
    y.min = Math.floor(Math.max(Math.min(...exponents), Math.log10(plot.lowest)));
    y.ticks.callback = powerOfTen;
  } else {
    y.beginAtZero = true;
    y.grace = "2%";
  }
  new Chart(canvas, {
    type: "scatter",
    data: { datasets },
    options: {
      animation: false,
      maintainAspectRatio: false,
      devicePixelRatio: Math.max(2, window.devicePixelRatio),
      scales: { x, y },
      plugins: {
        title: { display: plot.title !== "", text: plot.title },
        legend: { position: "bottom", labels: { usePointStyle: true, boxWidth: 8, boxHeight: 6, padding: 14, filter: (item) => item.text !== "" } },
        tooltip: { callbacks: { label: ({ dataset: set, parsed }) =>
          `${set.label}: ${(plot.logY ? 10 ** parsed.y : parsed.y).toPrecision(4)} at ${parsed.x}` } },
      },
    },
  });
}

function filter() {
  const words = document.getElementById("filter").value.toLowerCase().split(/\s+/);
  const verdict = document.getElementById("verdict").value;
  const claims = [...document.querySelectorAll(".claim")];
  for (const claim of claims) {
    const text = [...claim.querySelectorAll("h4, .statement, .hypotheses")].map((part) => part.textContent).join(" ").toLowerCase();
    claim.hidden = !words.every((word) => text.includes(word)) || (verdict !== "" && !claim.classList.contains(verdict));
  }
  for (const group of document.querySelectorAll(".group")) group.hidden = !group.querySelector(".claim:not([hidden])");
  document.getElementById("shown").textContent = `${claims.filter((claim) => !claim.hidden).length} of ${claims.length}`;
}

document.addEventListener("DOMContentLoaded", () => {
  if (window.katex) typeset();
  document.querySelectorAll("canvas").forEach(draw);
  document.querySelector("nav").addEventListener("input", filter);
  filter();
});
