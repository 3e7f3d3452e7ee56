"""maturin's build backend, but with a true platform tag on the wheel.

Under pip, maturin leaves out its audit and writes the tag `linux`, which promises nothing. With
the audit, the tag names the oldest C library that hdlgen runs on.
"""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

import maturin

os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def __getattr__(hook: str) -> Any:
    return getattr(maturin, hook)


def build_wheel(
    wheel_directory: str,
    config_settings: Mapping[str, Any] | None = None,
    metadata_directory: str | None = None,
) -> str:
    arguments = maturin.get_maturin_pep517_args(config_settings)
    if "--compatibility" not in arguments and "--manylinux" not in arguments:
        # Without a value, it has maturin choose the tag.
        arguments = [*arguments, "--compatibility"]
    settings = {**(config_settings or {}), "maturin.build-args": arguments}
    return maturin.build_wheel(wheel_directory, settings, metadata_directory)
