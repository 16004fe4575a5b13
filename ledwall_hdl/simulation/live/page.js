// Keeps asking for the wall's status, which comes with its picture when there is a new one.

const POLL_MS = 20;
const RETRY_MS = 1000;
const [picture, sender, reasons] = ["picture", "sender", "reasons"].map((id) =>
  document.getElementById(id),
);
let shown = null;
let listed = null;

async function update() {
  const status = await (await fetch(`status.json?${shown}`)).json();
  sender.textContent = status.sender;
  if (listed !== status.reasons.join()) {
    listed = status.reasons.join();
    const item = (text) => Object.assign(document.createElement("li"), { textContent: text });
    reasons.replaceChildren(...status.reasons.map(item));
  }
  if (status.picture) picture.src = status.picture;
  shown = status.number;
}

async function poll() {
  try {
    await update();
    setTimeout(poll, POLL_MS);
  } catch {
    sender.textContent = "The simulation has stopped.";
    shown = null;
    setTimeout(poll, RETRY_MS);
  }
}

poll();
