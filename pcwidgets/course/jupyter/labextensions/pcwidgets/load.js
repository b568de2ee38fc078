// What a bundler would write: a container that JupyterLab asks for its plugins.
// The folder is not named "static", since browsers would then keep these files across upgrades.
(() => {
  const here = document.currentScript.src;
  const beside = name => new URL(name, here).href;
  let shared;

  // JupyterLab's own copy of a package, so that its tokens and classes are the same objects.
  const borrow = async name => (await Object.values(shared[name])[0].get())();

  async function sources() {
    const response = await fetch(beside("shipped.json"));
    if (!response.ok) throw new Error(`pcwidgets: shipped.json gave ${response.status}`);
    return response.json();
  }

  (window._JUPYTERLAB ??= {}).pcwidgets = {
    init(scope) {
      shared = scope;
    },
    async get() {
      const style = Object.assign(document.createElement("link"), { rel: "stylesheet" });
      document.head.append(Object.assign(style, { href: beside("style.css") }));
      const packages = [
        "@jupyterlab/apputils",
        "@jupyterlab/services",
        "@jupyterlab/settingregistry",
        "@jupyterlab/ui-components",
        "@lumino/messaging",
      ];
      const [{ plugin }, shipped, apputils, services, settings, ui, messaging] = await Promise.all([
        import(beside("lib/plugin.js")),
        sources(),
        ...packages.map(borrow),
      ]);
      const made = plugin({ apputils, services, settings, ui, messaging }, shipped);
      return () => ({ __esModule: true, default: made });
    },
  };
})();
