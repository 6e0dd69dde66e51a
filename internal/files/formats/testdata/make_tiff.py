"""Write the fixtures in tiff/, with tifffile 2023.2 and Pillow 9.4. Run it here.

Stored sample k of the 18×19 pictures is (37k mod 251) − 125 in signed and
floating-point types, and 37k mod 251 in unsigned ones.
"""
import os

import numpy as np
from PIL import Image
from tifffile import imwrite

os.makedirs("tiff", exist_ok=True)


def ramp(dtype, *channels):
    k = np.arange(18 * 19 * np.prod(channels, dtype=int)).reshape(18, 19, *channels)
    return (37 * k % 251 - (0 if dtype[0] == "u" else 125)).astype(dtype)


deflate = {"compression": "zlib"}
imwrite("tiff/grey-i1-plain.tif", ramp("i1"), rowsperstrip=5)
imwrite("tiff/grey-i2-predictor-msb.tif", ramp("i2"), byteorder=">", predictor=True, **deflate)
imwrite("tiff/grey-u2-bigtiff.tif", ramp("u2"), bigtiff=True, **deflate)
imwrite("tiff/grey-u4-tiles.tif", ramp("u4"), tile=(16, 16), predictor=True, **deflate)
imwrite("tiff/grey-f2-plain.tif", ramp("f2"))
imwrite("tiff/grey-f8-bigtiff-msb.tif", ramp("f8"), bigtiff=True, byteorder=">", **deflate)
imwrite("tiff/grey-f4-stack.tif", np.stack([ramp("f4"), 0 * ramp("f4")]), imagej=True, truncate=True)
imwrite("tiff/grey-i2-channels.tif", np.dstack([ramp("i2"), 0 * ramp("i2")]), photometric="minisblack", planarconfig="contig", **deflate)
imwrite("tiff/colour-f4-chunky.tif", ramp("f4", 3), photometric="rgb", **deflate)
imwrite("tiff/colour-i2-chunky-predictor.tif", ramp("i2", 3), photometric="rgb", predictor=True, **deflate)
imwrite("tiff/colour-f4-planar-tiles.tif", np.moveaxis(ramp("f4", 3), 2, 0), photometric="rgb", planarconfig="separate", tile=(16, 16), **deflate)
Image.fromarray(ramp("f4")).save("tiff/grey-f4-lzw-predictor.tif", compression="tiff_lzw", tiffinfo={317: 3})
Image.fromarray(ramp("i4")).save("tiff/grey-i4-packbits.tif", compression="packbits")
