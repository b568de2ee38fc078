"""Gives the kernels that nbval starts sockets of their own."""

import os
import tempfile
from pathlib import Path

import nbval.kernel
import pytest
from jupyter_client.manager import KernelManager


def pytest_configure(config):
    # A kernel binds its TCP ports a second after they were found free. If the other test worker
    # has taken one meanwhile, it dies. Socket files cannot be taken, but Windows has none.
    if os.name == "nt":
        return
    scratch = tempfile.TemporaryDirectory()
    config.add_cleanup(scratch.cleanup)

    def on_socket_files(**options):
        stem = Path(tempfile.mkdtemp(dir=scratch.name), "k")
        return KernelManager(transport="ipc", ip=str(stem), **options)

    patch = pytest.MonkeyPatch()
    patch.setattr(nbval.kernel, "KernelManager", on_socket_files)
    config.add_cleanup(patch.undo)
