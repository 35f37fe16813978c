// The signing form: a draft that saves itself, the site's phrases, and a key that signs.

const savingPauseMs = 500;
const form = document.getElementById("signing");
const text = form.elements.interpretation;
const saved = document.getElementById("saved");

// ---- The draft

let pause = null;
let saving = Promise.resolve();

async function save() {
  clearTimeout(pause);
  pause = null;
  const body = new URLSearchParams(new FormData(form));
  const request = { method: "POST", body, keepalive: true, redirect: "error" };
  const response = await fetch(form.dataset.draft, request).catch(() => null);
  saved.textContent = response?.ok ? "Draft saved" : "The draft could not be saved";
  saved.classList.toggle("failed", !response?.ok);
}

form.addEventListener("input", () => {
  saved.textContent = "";
  clearTimeout(pause);
  pause = setTimeout(() => (saving = saving.then(save)), savingPauseMs);
});

// The next page may show the draft again, so a link waits until it is saved.
document.addEventListener("click", async event => {
  const link = event.target.closest("a[href]:not([download])");
  if (link && pause !== null && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
    event.preventDefault();
    await saving.then(save);
    location.assign(link.href);
  }
});

document.addEventListener("visibilitychange", () => pause !== null && !form.ariaBusy && save());

// ---- Words

function write(change) {
  change();
  text.focus();
  text.dispatchEvent(new Event("input", { bubbles: true }));
}

for (const button of form.querySelectorAll("[data-phrase]")) {
  button.addEventListener("click", () => write(() => {
    text.value = `${text.value.trimEnd()}\n${button.textContent}`.trimStart();
    text.scrollTop = text.scrollHeight;
  }));
}

form.querySelector("[data-drafted]").addEventListener("click", event => {
  if (confirm("Replace the text with a new draft from the findings?")) {
    write(() => (text.value = event.target.dataset.drafted));
  }
});

// ---- Signing

form.elements.worklist.value = sessionStorage.getItem("worklist") ?? "";

// Enter in a field would press the first button, and so sign.
form.addEventListener("keydown", event => {
  if (event.key === "Enter" && event.target.matches("input") && !event.ctrlKey) event.preventDefault();
});

document.addEventListener("keydown", event => {
  const isTyping = event.target.matches("textarea, select, input:not([type=radio], [type=checkbox])");
  const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;
  const signs = isPlain ? event.key === "s" && !isTyping : event.key === "Enter" && !event.altKey;
  if (signs && !event.repeat && form.closest("details").open) {
    event.preventDefault();
    form.requestSubmit(form.elements.next);
  }
});
