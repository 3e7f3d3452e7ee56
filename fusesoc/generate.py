"""A FuseSoC generator: runs hdlgen, and describes its output as a core."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

try:
    import yaml
except ImportError:
    # FuseSoC runs a generator with the python3 on the PATH, which need not be its own.
    install = shlex.join([sys.executable, "-m", "pip", "install", "PyYAML"])
    sys.exit(
        f"hdlgen: the generator needs PyYAML: run `{install}`, install Debian's python3-yaml,"
        " or activate the virtual environment that holds FuseSoC"
    )

# The extension and FuseSoC's file type of each format.
FORMATS = {
    "verilog": ("v", "verilogSource-2005"),
    "systemverilog": ("sv", "systemVerilogSource"),
    "vhdl": ("vhd", "vhdlSource-93"),
}


def read_parameters(parameters: dict[str, object]) -> tuple[list[str], str]:
    """Return hdlgen's arguments and the format, or exit with what is wrong."""
    for name in parameters.keys() - {"command", "format"}:
        sys.exit(f"hdlgen: unknown parameter {name!r}; there are command and format")
    command, language = parameters.get("command"), str(parameters.get("format", "verilog"))
    if not isinstance(command, str):
        sys.exit("hdlgen: give a parameter such as `command: secded --k 32`")
    if language not in FORMATS:
        sys.exit(f"hdlgen: the format must be one of {', '.join(FORMATS)}")
    try:
        return shlex.split(command), language
    except ValueError as error:
        sys.exit(f"hdlgen: cannot read the command: {error}")


def main() -> None:
    request = yaml.safe_load(Path(sys.argv[1]).read_text(encoding="utf-8"))
    arguments, language = read_parameters(request["parameters"] or {})
    program = shutil.which(os.environ.get("HDLGEN", "hdlgen"))
    if program is None:
        sys.exit("hdlgen: not found; put it on the PATH, or set HDLGEN to its absolute path")

    name = request["vlnv"].split(":")[2]
    extension, file_type = FORMATS[language]
    source = Path.cwd() / f"{name}.{extension}"
    command = [program, *arguments, "--format", language, "-o", str(source)]
    status = subprocess.run(command, cwd=request["files_root"], check=False).returncode
    if status:
        sys.exit(status)

    core = {
        "name": request["vlnv"],
        "filesets": {"rtl": {"files": [source.name], "file_type": file_type}},
        "targets": {"default": {"filesets": ["rtl"]}},
    }
    Path(f"{name}.core").write_text(f"CAPI=2:\n{yaml.safe_dump(core)}", encoding="utf-8")


if __name__ == "__main__":
    main()
