// Enter empties the box at once, so that the next answer can be typed while this one is judged.
export default {
  render({ model, el }) {
    const [box, check] = ["input", "button"].map(tag => document.createElement(tag));
    Object.assign(box, { type: "text", spellcheck: false, autocomplete: "off" });
    check.className = "jupyter-widgets jupyter-button mod-primary";
    check.textContent = "Check";
    const submit = () => {
      if (box.value.trim()) model.send({ typed: box.value });
      box.value = "";
      box.focus();
    };
    const name = () => {
      box.setAttribute("aria-label", model.get("label"));
      box.placeholder = model.get("placeholder");
    };
    check.onclick = submit;
    box.addEventListener("keydown", ({ key, isComposing }) => key === "Enter" && !isComposing && submit());
    model.on("change:label change:placeholder", name);
    model.on("msg:custom", ({ text }) => {
      if (text && box.value) return;
      box.value = text;
      if (box.matches(":focus")) box.select();
    });
    name();
    el.append(box, check);
  },
};
