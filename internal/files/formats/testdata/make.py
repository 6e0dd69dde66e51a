"""Write the fixtures in this folder with the programs that users write theirs with.

Run it here. It needs NumPy, SciPy, pandas, openpyxl, Pillow, OpenCV and Gnumeric's
ssconvert; the Go tests need only the files. They were last made with NumPy 1.24,
SciPy 1.10, pandas 1.5, Pillow 9.4 and Gnumeric 1.12.
"""
import os
import subprocess
import wave

import cv2
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse as sp
from PIL import Image
from scipy.io import wavfile

for folder in "real", "whole", "arrays", "tables", "pictures", "sounds":
    os.makedirs(folder, exist_ok=True)

# Every file in real/ holds A, and every file in whole/ holds N.
A = np.array([[1.5, 0, -2], [0, 0.25, 300]])
N = np.array([[1, 0, 2], [0, 127, 3]])
np.save("real/c.npy", A)
np.save("real/fortran.npy", np.asfortranarray(A))
for name, dtype in {"big": ">f8", "single": "<f4", "half": ">f2", "long": np.longdouble}.items():
    np.save(f"real/{name}.npy", A.astype(dtype))
with open("real/version3.npy", "wb") as file:
    np.lib.format.write_array(file, A, (3, 0))
np.savez("real/stored.npz", A)
np.savez_compressed("real/deflated.npz", A=A)
for layout in "csr", "csc", "coo":
    sp.save_npz(f"real/sparse-{layout}.npz", sp.coo_matrix(A).asformat(layout))
scipy.io.mmwrite("real/dense.mtx", A)
scipy.io.mmwrite("real/sparse.mtx", sp.coo_matrix(A), comment="a comment")
scipy.io.savemat("real/plain.mat", {"A": A, "about": "text is no candidate"})
scipy.io.savemat("real/compressed.mat", {"a_longer_name": A.astype("f4")}, do_compression=True)
scipy.io.savemat("real/sparse.mat", {"A": sp.csc_matrix(A)}, do_compression=True)
np.savetxt("real/savetxt.txt", A, header="a b c")
pd.DataFrame(A).to_csv("real/pandas.csv")
pd.DataFrame(A).to_csv("real/pandas-no-index.csv", index=False)
pd.DataFrame(A).to_csv("real/pandas-german.csv", sep=";", decimal=",", encoding="utf-16")
pd.DataFrame(A).to_excel("real/pandas.xlsx")
for dtype in "i1", "u1", ">i2", "<u2", "<i4", ">u4", "<i8", ">u8":
    np.save(f"whole/{dtype.replace('>', 'big-').strip('<')}.npy", N.astype(dtype))
scipy.io.mmwrite("whole/sparse-integer.mtx", sp.coo_matrix(N))

S = np.array([[2.0, -1, 0], [-1, 0, 4], [0, 4, 5]])
K = np.tril(S, -1) - np.tril(S, -1).T
for name, M in {"symmetric": S, "skew": K}.items():
    scipy.io.mmwrite(f"arrays/{name}-dense.mtx", M)
    scipy.io.mmwrite(f"arrays/{name}.mtx", sp.coo_matrix(M))
scipy.io.mmwrite("arrays/pattern.mtx", sp.coo_matrix(S), field="pattern")
scipy.io.mmwrite("arrays/complex.mtx", A * 1j)
b = np.array([1.0, -2.5, 4])
rgb = (np.arange(18).reshape(2, 3, 3) * 15).astype("u1")
np.savez("arrays/several.npz", A=A, b=b, mask=N > 0, rgb=np.asfortranarray(rgb), complex=A * 1j,
         objects=np.array([None]), records=np.zeros(2, "f8,i4"), nan=A * [1, 1, np.nan],
         bounds=[0, np.inf], empty=np.zeros((0, 3)), scalar=7.0, tiny=np.array([2.0**-24], "f2"))
sp.save_npz("arrays/dia.npz", sp.dia_matrix(A))
classes = {t: N.astype(t) for t in "int8 uint8 int16 uint16 int32 uint32 int64 uint64".split()}
scipy.io.savemat("arrays/workspace.mat", {
    "A": A, "b": b, "mask": N > 0, "sparsemask": sp.csc_matrix(N > 0), "rgb": rgb, "complex": A * 1j,
    "options": {"tol": 1e-6}, "cells": np.array([1, "x"], object), **classes}, do_compression=True)
scipy.io.savemat("arrays/version4.mat", {"A": A}, format="4")

people = pd.DataFrame({"name": ["Anna", "Björn", "Cleo"], "größe": [1.72, 1.805, 1.6], "dose": [1234.5, 20000, 0.25],
                       "when": pd.to_datetime(["2024-01-02", "2024-03-15", "2024-11-30"]), "y": [-0.5, 2.25, 3]})
people.to_csv("tables/pandas.csv")
people.to_excel("tables/pandas.xlsx")
people.to_csv("people.csv", index=False)
subprocess.run(["ssconvert", "people.csv", "tables/gnumeric.xlsx"], check=True, env={**os.environ, "LC_ALL": "C.UTF-8"})
subprocess.run(["ssconvert", "tables/gnumeric.xlsx", "tables/gnumeric.csv"], check=True, env={**os.environ, "LC_ALL": "C.UTF-8"})
os.remove("people.csv")
pd.Series(b).to_csv("arrays/series.csv")
with pd.ExcelWriter("arrays/sheets.xlsx") as book:
    pd.DataFrame(["What this is"]).to_excel(book, sheet_name="Notes", header=False, index=False)
    pd.DataFrame(A).to_excel(book, sheet_name="A", header=False, index=False, startrow=2, startcol=1)
    pd.Series(b, name="y").to_excel(book, sheet_name="Right side")

# Every grey-* picture holds these levels, and every colour-* picture holds rgb.
grey = Image.fromarray(np.array([[0, 51, 102], [153, 204, 255]], "u1"))
for extension in "png", "gif", "tif", "bmp":
    grey.save(f"pictures/grey-8.{extension}")
    Image.fromarray(rgb).save(f"pictures/colour-8.{extension}")
    grey.point(lambda v: 255 * (v > 127)).convert("1").save(f"pictures/bilevel.{extension}")
for fax, zero in ("group3", 1), ("group4", 1), ("group4", 0):
    grey.point(lambda v: 255 * (v > 127)).convert("1").save(f"pictures/bilevel-{fax}-{zero}.tif", compression=fax, tiffinfo={262: zero})
grey.save("pictures/grey-lzw.tif", compression="tiff_lzw")
for mode in "P", "LA", "RGB", "RGBA":
    grey.convert(mode).save(f"pictures/grey-{mode.lower()}.png")
grey.save("pictures/grey-frames.gif", save_all=True, append_images=[grey.rotate(180)])
grey.save("pictures/grey-pages.tif", save_all=True, append_images=[grey.rotate(180)])
Image.fromarray(rgb).quantize().save("pictures/colour-palette.png")
for extension in "png", "tif":
    cv2.imwrite(f"pictures/deep.{extension}", np.array([[1, 258, 65534]], "u2"))
cv2.imwrite("pictures/deep-colour.png", np.array([[[65534, 258, 1]]], "u2"))
Image.fromarray(np.array([[[0, 255], [0, 51], [0, 0]]], "u1"), "LA").save("pictures/alpha.png")
Image.fromarray(A.astype("f4")).save("pictures/float.tif")
# Each is stored turned, with the tag that turns it back.
blocks, T = grey.resize((24, 16), Image.NEAREST), Image.Transpose
turns = [None, T.FLIP_LEFT_RIGHT, T.ROTATE_180, T.FLIP_TOP_BOTTOM, T.TRANSPOSE, T.ROTATE_90, T.TRANSVERSE, T.ROTATE_270]
for orientation, turn in enumerate(turns, 1):
    exif = Image.Exif()
    exif[274] = orientation
    stored = blocks if turn is None else blocks.transpose(turn)
    stored.convert("RGB" if orientation % 2 else "L").save(f"pictures/turned-{orientation}.jpg", quality=100, optimize=True, exif=exif)

stereo = np.array([[0, -1], [0.5, 0.25], [-0.125, 0.75]])
wavfile.write("sounds/8.wav", 8000, (128 + 128 * stereo).astype("u1"))
wavfile.write("sounds/16.wav", 8000, (2**15 * stereo).astype("i2"))
wavfile.write("sounds/32.wav", 8000, (2**31 * stereo).astype("i4"))
wavfile.write("sounds/32-float.wav", 8000, stereo.astype("f4"))
wavfile.write("sounds/64-float.wav", 8000, stereo)
with wave.open("sounds/24.wav", "wb") as file:
    file.setparams((2, 3, 8000, 0, "NONE", ""))
    file.writeframes(b"".join(int(2**23 * v).to_bytes(3, "little", signed=True) for v in stereo.flat))
