// Draws every .chart from the figure inside it. Plotly is fetched only where there is one.
(() => {
  const address = document.currentScript.dataset.plotly;
  const topojsonURL = document.currentScript.dataset.outlines.replace(/[^/]*$/, "");
  let loading;
  const plotly = () =>
    (loading ??= new Promise((onload, onerror) =>
      document.head.append(Object.assign(document.createElement("script"), { src: address, onload, onerror })),
    ));

  const axis = { gridcolor: "#eef1f4", linecolor: "#dde2e8", zeroline: false, automargin: true, exponentformat: "power", title: { standoff: 8 } };
  const template = {
    layout: {
      font: { family: getComputedStyle(document.body).fontFamily, size: 13, color: "#5b6875" },
      margin: { l: 8, r: 12, t: 24, b: 8 },
      xaxis: { ...axis, hoverformat: "%-d %b %Y" },
      yaxis: { ...axis, hoverformat: ".3g" },
      legend: { orientation: "h", x: 0, y: 0, yref: "container", yanchor: "bottom" },
      annotationdefaults: { showarrow: false, font: { size: 11 } },
      hoverlabel: { namelength: -1 },
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
    },
  };

  // A small map must not catch the wheel on its way down the page.
  const options = (chart) => ({ displayModeBar: false, responsive: true, topojsonURL, scrollZoom: chart.matches(".map.tall") });

  // Widens a Mercator map's view one way or the other, until it has the shape of its frame.
  function fillFrame({ lataxis, lonaxis }, widthToHeight) {
    const degree = Math.PI / 180;
    const [south, north] = lataxis.range.map((latitude) => Math.asinh(Math.tan(latitude * degree)) / degree);
    const [west, east] = lonaxis.range;
    const height = Math.max(north - south, (east - west) / widthToHeight);
    const around = (low, high, span) => [(low + high - span) / 2, (low + high + span) / 2];
    lonaxis.range = around(west, east, Math.min(height * widthToHeight, 360));
    lataxis.range = around(south, north, height).map((y) => Math.atan(Math.sinh(y * degree)) / degree);
  }

  // A trace's `meta.links` holds an address for each of its points.
  function followLinks(chart) {
    if (!chart.data.some((trace) => trace.meta?.links)) return;
    chart.classList.add("linked");
    chart.on("plotly_click", ({ points: [point] }) => {
      const link = point.data.meta?.links?.[point.pointNumber];
      if (link) location.assign(link);
    });
  }

  async function draw() {
    for (const source of document.querySelectorAll(".chart > script")) {
      const chart = source.parentElement;
      const { data, layout } = JSON.parse(source.textContent);
      source.remove();
      if (chart.classList.contains("own-height")) chart.style.height = `${layout.height}px`;
      if (layout.geo) fillFrame(layout.geo, chart.clientWidth / (chart.clientHeight - (layout.showlegend ? 40 : 0)));
      plotly().then(
        () => Plotly.newPlot(chart, data, { template, ...layout }, options(chart)).then(followLinks),
        () => (chart.textContent = "The chart could not be loaded. Reload the page."),
      );
    }
  }
  document.fonts.ready.then(draw);
  document.addEventListener("htmx:afterSettle", draw);
  document.addEventListener("htmx:beforeCleanupElement", ({ target }) => {
    if (target.matches?.(".js-plotly-plot")) Plotly.purge(target);
  });
})();
