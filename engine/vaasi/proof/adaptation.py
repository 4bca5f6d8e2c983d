"""Run `vaasi adapt` on a project in a process of its own, so that proofreading goes on."""

import os
import subprocess
import sys
import threading
from typing import Any

from vaasi.errors import VaasiError
from vaasi.proof.session import ProofSession
from vaasi.proof.storage.project import ADAPTED_MODEL


class AdaptationProcess:
    """Starts `vaasi adapt`, collects its messages, and loads the new model when it is done."""

    def __init__(self, session: ProofSession) -> None:
        self._session, self._lock = session, threading.Lock()
        self._process: subprocess.Popen[str] | None = None
        self._state = "idle"
        self._messages: list[str] = []

    @property
    def status(self) -> dict[str, Any]:
        return {"state": self._state, "messages": list(self._messages)}

    @property
    def is_running(self) -> bool:
        return self._state == "running"

    def start(self) -> None:
        project, options = self._session.project, self._session.options
        # -P keeps modules in the current folder, which may be a stranger's project, from loading.
        command = [
            sys.executable,
            "-P",
            "-m",
            "vaasi",
            "adapt",
            os.fspath(project.folder.resolve()),
        ]
        command += [f"--output={project.path(ADAPTED_MODEL)}"]
        command += [f"--model={path}" for path in options.get("models", ())]
        command += [f"--plugin={path}" for path in options.get("plugins", ())]
        with self._lock:
            if not self.is_running:
                self._process = subprocess.Popen(
                    command,
                    stdin=subprocess.DEVNULL,  # a launcher with no console has none to hand on
                    stdout=subprocess.PIPE,
                    stderr=subprocess.STDOUT,
                    encoding="utf-8",
                    errors="replace",
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
                self._state, self._messages = "running", []
                threading.Thread(target=self._follow, args=[self._process], daemon=True).start()

    def stop(self) -> None:
        if self._process:
            self._process.terminate()

    def _follow(self, process: subprocess.Popen[str]) -> None:
        with process:
            for line in process.stdout or ():
                self._messages.append(line.strip())
        try:
            if process.returncode == 0:
                self._session.load_models()
            self._state = "failed" if process.returncode else "done"
        except VaasiError as error:
            self._messages.append(str(error))
            self._state = "failed"
