"""Published data, read from Debian's packages. None of it is part of the project."""
import gzip
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
from skimage import color, data, io, util


def files_of(package: str) -> list:
    names = subprocess.check_output(["dpkg", "-L", package], text=True).splitlines()
    return sorted(path for path in map(Path, names) if path.is_file())


@cache
def genes():
    """123 patients, 12,625 genes, and the patients' age (Chiaretti et al., 2004; r-bioc-all)."""
    with tempfile.NamedTemporaryFile() as file:
        script = f"""suppressMessages({{library(ALL); data(ALL)}})
            m <- na.omit(cbind(t(exprs(ALL)), ALL$age))
            writeBin(as.double(c(ncol(m), t(m))), "{file.name}")"""
        subprocess.run(["Rscript", "-e", script], check=True)
        values = np.fromfile(file.name)
    table = values[1:].reshape(-1, int(values[0]))
    return table[:, :-1], table[:, -1]


@cache
def pixels():
    """10,000 pictures of 784 pixels, and whether each is a shirt (Xiao, Rasul and Vollgraf, 2017; dataset-fashion-mnist)."""
    shirt = 6
    found = {file.name: file for file in files_of("dataset-fashion-mnist")}

    def read(name, header):
        return np.frombuffer(gzip.decompress(found[f"t10k-{name}-ubyte.gz"].read_bytes()), np.uint8, offset=header)

    return read("images-idx3", 16).reshape(-1, 784) / 255, 1.0 * (read("labels-idx1", 8) == shirt)


def speech() -> list:
    """The paths of eight spoken recordings at 48 kHz (alsa-utils)."""
    return [file for file in files_of("alsa-utils") if file.suffix == ".wav" and file.stem != "Noise"]


def crops(side: int) -> dict:
    """The middles of eight pictures that come with scikit-image, whose documentation credits each. Only coffee keeps its colour."""
    files = ("camera.png", "coffee.png", "rocket.jpg", "motorcycle_left.png", "ihc.png", "page.png", "hubble_deep_field.jpg", "grass.png")
    found = {}
    for file in files:
        name = Path(file).stem.split("_")[0]
        picture = util.img_as_float(io.imread(Path(data.data_dir) / file))
        if picture.ndim == 3 and name != "coffee":
            picture = color.rgb2gray(picture[:, :, :3])
        top, left = (picture.shape[0] - side) // 2, (picture.shape[1] - side) // 2
        found[name] = picture[top:top + side, left:left + side]
    return found
