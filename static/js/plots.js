// Plotly is large, so it loads only on pages that have a plot.
const language = document.documentElement.lang;
let ready;

function loadScript(name) {
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = new URL(`../vendor/plotly/${name}`, import.meta.url);
    script.onload = resolve;
    script.onerror = reject;
    document.head.append(script);
  });
}

async function loadPlotly() {
  await loadScript("plotly-cartesian.min.js");
  if (language !== "en") await loadScript(`plotly-locale-${language}.js`);
}

export function drawPlots(root) {
  for (const element of root.querySelectorAll(".plot:not(.drawn)")) {
    element.classList.add("drawn");
    const { data, layout } = JSON.parse(element.querySelector("script").textContent);
    ready ??= loadPlotly();
    ready.then(() =>
      Plotly.newPlot(element, data, layout, {
        locale: language,
        responsive: true,
        displaylogo: false,
        showSendToCloud: false,
        modeBarButtons: [["zoom2d", "resetScale2d", "toImage"]],
      }),
    );
  }
}
