"""Saves the same draws in every form of Python's libraries. `verify.py` explains the folders."""

import array
import json
import pickle
import sys
import tarfile
from collections.abc import Iterable
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import safetensors.numpy
import scipy.io

x = np.random.default_rng(1).standard_normal(6000)
rows = x.reshape(60, 100)
frame = pd.DataFrame({"x": x})
# An index that does not count up, and columns that are no numbers.
mixed = frame.assign(
    kind="a b", when=pd.date_range("2020", periods=len(x), freq="s"), odd=x > 0
)
mixed.index = np.random.default_rng(2).permutation(len(x))


def text(name: str, *lines: object) -> None:
    Path(name).write_text("".join(f"{line}\n" for line in lines))


def json_lines(name: str, records: Iterable[object]) -> None:
    text(name, *map(json.dumps, records))


def arrays() -> None:
    x.tofile("exact/raw.f64")
    for folder, dtype in [("exact", "<f8"), ("exact", ">f8"), ("rounded", "<f4")]:
        np.save(f"{folder}/numpy-{dtype}.npy", x.astype(dtype))
    np.save("exact/numpy-fortran-order.npy", x.reshape(4, -1).T)
    np.savez("exact/numpy.npz", x=x, seed=1)
    np.savez_compressed("exact/numpy-compressed.npz", x)
    scipy.io.savemat("exact/scipy.mat", {"x": x, "n": 3, "name": "run"})
    scipy.io.savemat("exact/scipy-compressed.mat", {"x": x}, do_compression=True)


def tables() -> None:
    np.savetxt("exact/numpy.txt", x, header="normal draws")
    np.savetxt("exact/numpy-rows.txt.gz", x.reshape(-1, 4))
    for digits in ["%.2f", "%f", "%g"]:
        np.savetxt(f"rounded/numpy-{digits}.txt", x, digits)
    text("exact/counted.txt", len(x), *x)
    text("exact/hex.txt", *map(float.hex, x))
    pd.Series(x).to_csv("exact/pandas.csv")
    pd.Series(x).to_csv("exact/pandas-no-index.csv", index=False)
    pd.Series(x).to_csv("exact/pandas-no-header.csv", header=False)
    for packing in ["gz", "bz2", "xz", "zst", "zip"]:
        frame.to_csv(f"exact/pandas.csv.{packing}")
    mixed.to_csv("exact/pandas-marked.csv", sep=";", decimal=",", encoding="utf-8-sig")
    mixed.to_csv("exact/pandas-utf16.txt", sep="\t", decimal=",", encoding="utf-16")


def prints() -> None:
    values = x.tolist()
    for name, shown in {
        "list": values,
        "tuple": tuple(values),
        "nested": rows.tolist(),
        "scalars": list(x),
        "pairs": list(enumerate(values)),
        "labelled": f"Run 7 (seed 1)\ndraws = {values}",
        "dict": {"seed": 1, "name": "it's", "x": values},
        "array": array.array("d", values),
    }.items():
        text(f"exact/python-{name}.txt", shown)
    text("refused/shortened--numpy.txt", x)
    text("refused/shortened--numpy-repr.txt", repr(rows))
    text("refused/shortened--pandas.txt", frame)
    with np.printoptions(threshold=sys.maxsize):
        for name, value in {
            "1": x,
            "2": rows,
            "3": x.reshape(3, 4, -1),
            "f4": x.astype("f4"),
        }.items():
            text(f"rounded/numpy-print-{name}.txt", value)
            text(f"rounded/numpy-repr-{name}.txt", repr(value))
        text("rounded/numpy-each-row.txt", *rows)
        text("rounded/numpy-list-of-arrays.txt", list(rows))


def jsons() -> None:
    text("exact/indented.json", json.dumps(rows.tolist(), indent=2))
    text(
        "exact/object.json",
        json.dumps({"n": 6000, "run": {"sd": 1.0, "x": x.tolist()}}),
    )
    json_lines("exact/rows.jsonl", rows.tolist())
    json_lines(
        "exact/records.jsonl", ({"i": i, "x": value} for i, value in enumerate(x))
    )
    for orient in ["columns", "index", "records", "split", "table", "values"]:
        frame.to_json(f"rounded/pandas-{orient}.json", orient=orient)
    pd.Series(x).to_json("rounded/pandas-series.json")
    pl.from_pandas(frame).with_row_index().write_ndjson("exact/polars.jsonl")


def parquets() -> None:
    for codec in [None, "snappy", "gzip", "brotli", "lz4", "zstd"]:
        mixed.to_parquet(
            f"exact/pandas-{codec}.parquet", compression=codec, row_group_size=2500
        )
    frame.to_parquet(
        "exact/v2.parquet", data_page_version="2.0", write_page_checksum=True
    )
    frame.to_parquet(
        "exact/split.parquet", use_dictionary=False, use_byte_stream_split=True
    )
    frame.set_index(x[::-1]).to_parquet("exact/float-index.parquet")
    for dtype in ["f2", "f4"]:
        frame.astype(dtype).to_parquet(f"rounded/pandas-{dtype}.parquet")
    table = pl.DataFrame({"x": x})
    table.with_row_index().write_parquet("exact/polars.parquet")
    table.cast(pl.Decimal(20, 6)).write_parquet("rounded/polars-decimal.parquet")
    pl.DataFrame({"x": rows}).write_parquet("exact/polars-lists.parquet")
    frame.where(frame.x < 3).to_parquet("refused/null--pandas.parquet")


def workbooks() -> None:
    for engine in ["openpyxl", "xlsxwriter"]:
        with pd.ExcelWriter(f"rounded/{engine}.xlsx", engine=engine) as book:
            pd.DataFrame({"seed": [1]}).to_excel(book, sheet_name="settings")
            mixed.to_excel(book, sheet_name="draws & more")
        pd.Series(x).to_excel(
            f"rounded/{engine}-series.xlsx", engine=engine, index=False
        )
        gaps = frame.where(frame.x < 3)
        gaps.to_excel(f"refused/empty--{engine}.xlsx", engine=engine, index=False)


def seeds() -> None:
    numbers = 10 * np.arange(1, 61)
    np.save("seeds/reference.npy", rows)
    long = pd.DataFrame(
        {"seed": numbers.repeat(100), "draw": np.tile(range(100), 60), "x": x}
    )
    long.sort_values("draw", kind="stable")[["seed", "x"]].to_csv(
        "seeds/interleaved.csv"
    )
    shuffled = long.sample(frac=1, random_state=3)
    shuffled.to_csv("seeds/shuffled.csv", index=False)
    shuffled.to_parquet("seeds/shuffled.parquet")
    shuffled.to_excel("seeds/shuffled.xlsx", index=False)
    json_lines("seeds/shuffled.jsonl", shuffled.to_dict("records"))
    text("seeds/columns.json", json.dumps(shuffled.to_dict("list")))
    streams = [
        {"seed": int(seed), "x": row.tolist()} for seed, row in zip(numbers, rows)
    ]
    json_lines("seeds/streams.jsonl", streams)
    pl.DataFrame(streams).write_parquet("seeds/streams.parquet")
    wide = pd.DataFrame(rows.T, columns=numbers)
    wide.to_csv("seeds/header.csv", index=False)
    wide.add_prefix("seed_").to_parquet("seeds/header.parquet")
    wide.T.add_prefix("x").rename_axis("rng_seed").to_csv("seeds/rows.csv")


def others() -> None:
    for name, block in [("plain", 0), ("user-block", 512)]:
        with h5py.File(f"refused/HDF5--{name}.h5", "w", userblock_size=block) as file:
            file["x"] = x
    for form in ["NETCDF3_CLASSIC", "NETCDF3_64BIT_DATA", "NETCDF4"]:
        with netCDF4.Dataset(f"refused/NetCDF--{form}.nc", "w", format=form) as dataset:  # type: ignore[arg-type,unused-ignore]
            dataset.createDimension("n", len(x))
            dataset.createVariable("x", "f8", "n")[:] = x
    frame.to_feather("refused/Arrow--file.feather", compression="uncompressed")
    table = pa.table(frame)
    with pa.ipc.new_stream("refused/Arrow--stream.arrows", table.schema) as stream:
        stream.write(table)
    safetensors.numpy.save_file({"x": x}, "refused/safetensors--x.safetensors")
    Path("refused/pickle--x.pkl").write_bytes(pickle.dumps(x))
    scipy.io.savemat("refused/v4--scipy.mat", {"seed": np.int32(1), "x": x}, format="4")
    with tarfile.open("refused/tar--x.tar.gz", "w:gz") as archive:
        archive.add("exact/pandas.csv", "x.csv")


for write in [arrays, tables, prints, jsons, parquets, workbooks, seeds, others]:
    write()
