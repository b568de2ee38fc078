// JupyterLab answers each "busy" and "idle" by redrawing its toolbars and asking the server for its
// sessions, which costs more than a redraw. So our sliders' moves count as busy only if they last.

const NOTICEABLE = 200; // ms

function quietStatus(kernel) {
  // These names are private. Without them a redraw is only slower.
  if (!kernel?._handleMessage || !kernel._updateStatus) return new Set();
  if (kernel.pcwSliders) return kernel.pcwSliders;
  const [sliders, moves] = [(kernel.pcwSliders = new Set()), new Set()];
  const [handle, update] = [kernel._handleMessage.bind(kernel), kernel._updateStatus.bind(kernel)];
  let cause, timer;
  kernel.anyMessage.connect((_, { msg, direction }) => {
    if (direction === "send" && sliders.has(msg.content.comm_id)) moves.add(msg.header.msg_id);
  });
  kernel._handleMessage = message => {
    cause = message.parent_header.msg_id;
    return handle(message);
  };
  kernel._updateStatus = status => {
    clearTimeout(timer);
    if (status === "busy" && moves.delete(cause)) timer = setTimeout(update, NOTICEABLE, status);
    else update(status);
  };
  return sliders;
}

function quietSliders(on, model) {
  const note = ({ target }) => {
    const id = target.closest(".widget-slider") && listenerOf(target);
    if (id) quietStatus(model.widget_manager.kernel).add(id);
  };
  for (const kind of ["pointerdown", "keydown"]) on(kind, note, true);
}
