// What the page does in the browser. browser.py is the other side.
"use strict";

const gofpower = {
  longestText: Number(document.currentScript.dataset.longestText),

  // First the entry with exactly that number or name, then names that begin so, then other matches by number.
  score(search) {
    const matches = this.getScoreFunction(search);
    const typed = search.trim().toLowerCase();
    const exact = (item) => item.value === typed || item.label.startsWith(`${typed}. `);
    return (item) => (matches(item) > 0) + item.value.startsWith(typed) + 2 * exact(item);
  },

  // Selectize would keep the highlight on what the first letters found, and Enter would pick that.
  highlightBest() {
    this.setActiveOption(this.$dropdown_content.find("[data-selectable]").first());
  },

  // A search box hands its choice to the server and is empty again, so one entry can be added twice.
  pick(name) {
    Shiny.setInputValue(`${this.$input[0].id}_add`, name, { priority: "event" });
    setTimeout(() => {
      this.clear(true);
      this.blur();
    });
  },
};

// A study file's box. Its default is the form's file, and its value is null until the user's text differs from that.
// The browser decides what may be overwritten, because the server hears of an edit too late.
class StudyBox extends Shiny.InputBinding {
  find(scope) {
    return $(scope).find(".study textarea");
  }

  getValue(box) {
    return box.value === box.defaultValue ? null : box.value;
  }

  getRatePolicy() {
    return { policy: "debounce", delay: 250 };
  }

  subscribe(box, send) {
    $(box).on("input change blur", (event) => send(event.type === "input"));
  }

  receiveMessage(box, { form = box.defaultValue, own = this.getValue(box) }) {
    // Even the same text, written again, would move the cursor.
    if (box.defaultValue !== form) box.defaultValue = form;
    if (box.value !== (own ?? form)) box.value = own ?? form;
    $(box).trigger("change");
  }
}

Shiny.inputBindings.register(new StudyBox(), "gofpower.study", 1);

$(() => {
  Shiny.addCustomMessageHandler("problems", ({ tab, problems }) => {
    for (const slot of document.querySelectorAll(`#${tab} .problem`)) {
      const text = problems[slot.id] ?? "";
      if (slot.textContent === text) continue;
      slot.textContent = text;
      if (text) slot.closest("details")?.setAttribute("open", "");
      const field = slot.closest(".field");
      const inside = field?.querySelectorAll("input[type=text], textarea") ?? [];
      const boxes = [...inside].filter((box) => box.closest(".field") === field);
      const named = boxes.find((box) => text.includes(`: ${box.labels[0]?.textContent} must be `));
      for (const box of boxes) {
        box.setAttribute("aria-invalid", Boolean(text) && box === (named ?? box));
        box.setAttribute("aria-errormessage", slot.id);
      }
    }
  });

  Shiny.addCustomMessageHandler("reveal", ({ id }) => {
    const element = document.getElementById(id);
    element?.closest("details")?.setAttribute("open", "");
    element?.scrollIntoView({ block: element.matches(".problem") ? "center" : "nearest" });
  });

  Shiny.addCustomMessageHandler("clear-uploads", ({ tab }) => {
    $(`#${tab} .upload input`).val("");
    $(`#${tab} .upload .progress`).css("visibility", "hidden");
  });
});

$(document).on("click", "[data-event]", ({ currentTarget: { dataset } }) => {
  Shiny.setInputValue(dataset.event, dataset.value, { priority: "event" });
});

$(document).on("click", "[data-copy]", async ({ currentTarget: button }) => {
  const source = document.getElementById(button.dataset.copy);
  await navigator.clipboard.writeText(source.value ?? source.textContent);
  button.textContent = "Copied";
  setTimeout(() => (button.textContent = "Copy"), 1500);
});

$(document).on("click", "[data-save]", ({ currentTarget: link }) => {
  const text = document.getElementById(link.dataset.save).value;
  URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(new Blob([text], { type: "application/toml" }));
});

// A huge message would close the socket. One character past the limit is enough for the server to refuse the text.
$(document).on("shiny:inputchanged", (event) => {
  if (typeof event.value === "string") event.value = event.value.slice(0, gofpower.longestText + 1);
});

// The server refuses a large file too, but could say so only in the progress bar.
document.addEventListener(
  "change",
  (event) => {
    const box = event.target;
    if (box.files?.[0]?.size > Number(box.closest(".upload")?.dataset.largest)) {
      event.stopPropagation();
      $(box).closest(".upload").find("input").val("");
      Shiny.setInputValue(`${box.id}_too_large`, true, { priority: "event" });
    }
  },
  true,
);

$(document).on("shiny:disconnected", () => {
  const text = "The page has lost touch with gofpower. If “gofpower gui” is still running, reload the page.";
  $("<p class='caution disconnected' role='alert'>").text(text).appendTo("body");
});
