// The up and down arrows move from one Reason box to the next, past the links between them.
const reasons = [...document.querySelectorAll(".decision [name=reason]")];
for (const [index, box] of reasons.entries()) {
  box.addEventListener("keydown", (event) => {
    const next = reasons[index + ({ ArrowDown: 1, ArrowUp: -1 }[event.key] ?? NaN)];
    if (next) {
      event.preventDefault();
      next.focus();
    }
  });
}
document.getElementById("to-reasons")?.addEventListener("click", (event) => {
  event.preventDefault();
  reasons[0]?.focus();
});
