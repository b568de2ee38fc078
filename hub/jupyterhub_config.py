"""JupyterHub for one class on one Linux machine. docs/hub.md has the steps."""

import os
import sys
from pathlib import Path
from urllib.parse import urlencode

from pcwidgets.course.editions import JUPYTER

c = get_config()  # type: ignore[name-defined]  # noqa: F821

PROGRAMS = Path(sys.executable).parent
IDLE = 3600  # seconds; longer than the pauses of a lecture

# Students send their passwords, so there is no plain HTTP.
c.JupyterHub.bind_url = "https://:443"
c.JupyterHub.ssl_cert = "tls.crt"
c.JupyterHub.ssl_key = "tls.key"
c.ConfigurableHTTPProxy.command = [str(PROGRAMS / "configurable-http-proxy")]

# The machine's own accounts, each of which runs its own server.
c.JupyterHub.authenticator_class = "pam"
c.PAMAuthenticator.allowed_groups = {"pcw-class"}
# Otherwise one who has logged in once could still do so after leaving the group.
c.Authenticator.allow_existing_users = False
c.JupyterHub.spawner_class = "localprocess"
c.Spawner.cmd = [str(PROGRAMS / "jupyterhub-singleuser")]
# Many systems make home folders that everyone can read.
c.LocalProcessSpawner.popen_kwargs = {"umask": 0o077}

# The hub's bare address fetches the course too, so no first visit finds an empty folder.
c.Spawner.default_url = "/git-pull?" + urlencode(
    {
        "repo": os.environ["COURSE_URL"],
        "targetpath": "course",
        "urlpath": "lab/tree/course/lectures/00_start_here.ipynb",
    }
)
c.Spawner.environment = {
    "PATH": f"{PROGRAMS}:/usr/local/bin:/usr/bin:/bin",
    "JUPYTER_CONFIG_PATH": str(JUPYTER),  # the first screen of `pcwidgets lab`
    # Or each kernel starts a thread for each core.
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
}
c.Spawner.args = [
    "--LabApp.extension_manager=readonly",
    # Kernels listen on loopback, which the whole class shares.
    "--MappingKernelManager.transport_encryption=required",
    # A window that is left open keeps its server alive, but need not keep its kernels.
    f"--MappingKernelManager.cull_idle_timeout={IDLE}",
    "--MappingKernelManager.cull_connected=True",
]

# When a class arrives at once, a slow start is better than a failed one.
c.JupyterHub.concurrent_spawn_limit = 20 * (os.cpu_count() or 1)
c.Spawner.start_timeout = 300
c.Spawner.http_timeout = 300
c.JupyterHub.active_server_limit = 320  # what the machine's memory was sized for

c.JupyterHub.services = [
    {
        "name": "idle-culler",
        "command": [str(PROGRAMS / "jupyterhub-idle-culler"), f"--timeout={IDLE}"],
    }
]
c.JupyterHub.load_roles = [
    {
        "name": "idle-culler",
        "services": ["idle-culler"],
        "scopes": ["list:users", "read:users:activity", "read:servers", "delete:servers"],
    }
]
