"""Shows one image to libfprint, through the virtual scanner that it has for image files.

Reads {"width", "height", "pixels", "templates"?} from standard input, with bytes in base64.
Prints {"template"}, or {"scores"} if templates were given, or {} if it sees no fingerprint.
"""

import base64
import json
import os
import re
import socket
import struct
import sys
import tempfile
import threading

import gi

gi.require_version("FPrint", "2.0")
from gi.repository import FPrint, GLib  # noqa: E402

# libfprint tells its caller only whether prints match. The scores are in its log.
logged_scores = []


def note_score(_domain, _level, message, _data):
    found = re.fullmatch(r"score (\d+)/\d+", message)
    if found:
        logged_scores.append(int(found[1]))


def open_scanner(context, request):
    """A scanner on which the image is laid each time that it waits for a finger."""
    scanner = next(each for each in context.get_devices() if each.get_driver() == "virtual_image")
    scanner.open_sync()
    frame = struct.pack("ii", request["width"], request["height"])
    frame += base64.b64decode(request["pixels"])

    def lay_finger():
        with socket.socket(socket.AF_UNIX) as glass:
            glass.connect(os.environ["FP_VIRTUAL_IMAGE"])
            glass.sendall(frame)

    def on_change(*_):
        if scanner.get_finger_status() == FPrint.FingerStatusFlags.NEEDED:
            threading.Thread(target=lay_finger, daemon=True).start()

    scanner.connect("notify::finger-status", on_change)
    return scanner


def enrol(scanner):
    # Left alone, libfprint would ask for a better image for ever.
    cancellable = gi.repository.Gio.Cancellable()
    made = scanner.enroll_sync(
        FPrint.Print.new(scanner),
        cancellable,
        lambda *progress: any(isinstance(each, GLib.Error) for each in progress)
        and cancellable.cancel(),
        None,
    )
    return {"template": base64.b64encode(made.serialize()).decode()}


def compare(scanner, templates):
    """A search stops at its first match, so it goes on from there until all have a score."""
    prints = [FPrint.Print.deserialize(base64.b64decode(each)) for each in templates]
    scores = []
    while len(scores) < len(prints):
        logged_scores.clear()
        scanner.identify_sync(prints[len(scores) :])
        if not logged_scores:
            sys.exit("This libfprint logs no scores.")
        # A template holds the image once for each stage of enrolment.
        scores += logged_scores[:: scanner.get_nr_enroll_stages()]
    return {"scores": scores}


def answer(request):
    context = FPrint.Context()
    scanner = open_scanner(context, request)
    try:
        if "templates" in request:
            return compare(scanner, request["templates"])
        return enrol(scanner)
    except GLib.Error as error:
        if error.domain in ("fp-device-retry-quark", "fp - device - retry - quark", "g-io-error-quark"):
            return {}
        raise


with tempfile.TemporaryDirectory() as folder:
    os.environ["FP_VIRTUAL_IMAGE"] = os.path.join(folder, "scanner")
    # A real scanner on this machine is left alone. The variable was renamed in 1.94.8.
    os.environ["FP_DRIVERS_WHITELIST"] = os.environ["FP_DRIVERS_ALLOWLIST"] = "virtual_image"
    GLib.log_set_handler("libfprint-print", GLib.LogLevelFlags.LEVEL_DEBUG, note_score, None)
    json.dump(answer(json.load(sys.stdin)), sys.stdout)
