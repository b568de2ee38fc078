// A pane that scrolls follows the work: to the latest step, or to the cell that is being asked for.

function followWork(root) {
  for (const [panes, latest] of [[".pcw-growing", "li:last-child"], [":has(> .pcw-array)", ".pcw-current"]])
    for (const pane of root.querySelectorAll(panes)) {
      const node = pane.querySelector(latest);
      const place = node ? `${node.style.gridArea} ${pane.scrollHeight}` : "";
      if (place === (pane.followed ?? "")) continue;
      pane.followed = place;
      if (!node) continue;
      const [room, box] = [pane, node].map(one => one.getBoundingClientRect());
      const zoom = room.height / pane.offsetHeight;
      pane.scrollBy(
        Math.max(0, box.right - room.right) / zoom || Math.min(0, box.left - room.left) / zoom,
        Math.min(box.top - room.top, Math.max(0, box.bottom - room.bottom)) / zoom,
      );
    }
}
