// Moves a grilse cut-off on its histogram. Without it, the number fields still work.
for (const part of document.querySelectorAll("[data-lengths]")) {
  const [low, high] = [Number(part.dataset.low), Number(part.dataset.high)];
  const scale = Number(part.dataset.scale); // the box is in the program's unit, and all else in mm
  const fish = part.dataset.lengths.split(" ").filter(Boolean).map((pair) => pair.split(":").map(Number));
  const [chart, line, input] = ["svg", "line", "input"].map((name) => part.querySelector(name));

  const draw = () => {
    const cutoff = Number((Number(input.value) / scale).toFixed(4));
    const x = `${Math.min(Math.max((100 * (cutoff - low)) / (high - low) || 0, 0), 100)}%`;
    for (const [name, value] of Object.entries({ x1: x, x2: x, visibility: cutoff ? "visible" : "hidden" })) line.setAttribute(name, value);
    for (const bar of chart.querySelectorAll("rect")) bar.classList.toggle("grilse", Number(bar.dataset.length) + 10 < cutoff);
    const count = (limit) => fish.reduce((sum, [length, n]) => sum + (length < limit ? n : 0), 0);
    const [grilse, all] = [count(cutoff), count(Infinity)];
    part.querySelector(".share").textContent = cutoff && all ? `${grilse.toLocaleString("en")} of ${all.toLocaleString("en")} are grilse: ${((100 * grilse) / all).toFixed(1)}%.` : "";
  };
  const move = (value) => {
    input.value = value;
    draw();
  };
  const drag = (event) => {
    if (!event.buttons) return;
    const { left, width } = chart.getBoundingClientRect();
    move(Math.round((low + ((event.clientX - left) / width) * (high - low)) / 10) * (10 * scale));
  };

  chart.addEventListener("pointerdown", drag);
  chart.addEventListener("pointermove", drag);
  input.addEventListener("input", draw);
  part.querySelector("button")?.addEventListener("click", ({ target }) => move(target.value));
  draw();
}
