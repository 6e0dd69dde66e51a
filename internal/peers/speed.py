#!/usr/bin/python3
"""Time a gapscope binary, check its answers, and print the tables of docs/performance.md.

That page gives the method, and the packages to install. Run nothing else meanwhile.
"""
import argparse
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

import pages
from binary import Wrong, run
from rows import TABLES, Case, Row


@dataclass
class Timing:
    """One program on one row: its best time on each seed, and its greatest memory."""
    seconds: list = field(default_factory=list)
    peak_bytes: int = 0


@dataclass
class Measured:
    row: Row
    ours: Timing = field(default_factory=Timing)
    other: Timing = field(default_factory=Timing)
    peer: Timing = field(default_factory=Timing)


def time_binaries(case: Case, binaries: list, repeats: int) -> dict:
    """Run each (path, timing) in turn, add to the timings, and return the first binary's result."""
    times = [[] for _ in binaries]
    results = {}
    for repeat in range(repeats):
        # The order alternates, so that neither binary always runs on what the other left in the caches.
        turns = list(enumerate(binaries))
        for k, (path, timing) in reversed(turns) if repeat % 2 else turns:
            done = run(path, *case.args)
            results[k] = done.result
            times[k].append(done.process_seconds if case.whole_process else done.result["seconds"])
            timing.peak_bytes = max(timing.peak_bytes, done.peak_bytes)
    for k, (_, timing) in enumerate(binaries):
        case.check(results[k])
        timing.seconds.append(min(times[k]))
    return results[0]


def measure(row: Row, options) -> Measured:
    measured = Measured(row)
    binaries = [(options.binary, measured.ours)]
    if options.against:
        binaries.append((options.against, measured.other))
    with_peer = row.peer and not options.no_peers
    for seed in range(1, options.seeds + 1) if with_peer else [1]:
        with tempfile.TemporaryDirectory() as folder:
            case = row.prepare(Path(folder), seed)
            result = time_binaries(case, binaries, options.repeats)
            if with_peer:
                seconds, found = case.peer(options.repeats)
                measured.peer.seconds.append(seconds)
                if case.agree:
                    case.agree(result, found)
    return measured


def times_faster(m: Measured) -> str:
    ratios = [theirs / ours for ours, theirs in zip(m.ours.seconds, m.peer.seconds)]
    return f"{pages.number(median(ratios))} ({pages.number(min(ratios))} to {pages.number(max(ratios))})"


def cells(m: Measured) -> dict:
    """A row's cells, by the heading of their column."""
    ours = median(m.ours.seconds)
    found = {"Row": f"`{m.row.name}`", "Case": m.row.label, "Time": pages.duration(ours), "Memory": pages.size(m.ours.peak_bytes)}
    if m.other.seconds:
        other = median(m.other.seconds)
        found["Other binary's time"] = pages.duration(other)
        found["Other binary's memory"] = pages.size(m.other.peak_bytes)
        found["Time over the other's"] = f"{ours / other:.2f}"
    if m.peer.seconds:
        found["Peer"] = m.row.peer
        found["Its time"] = pages.duration(median(m.peer.seconds))
        found["Times faster"] = times_faster(m)
    return found


def markdown(measured: list, columns=None) -> str:
    rows = [cells(m) for m in measured]
    columns = columns or list(rows[0])
    return pages.table(columns, [[row[column] for column in columns] for row in rows])


def parse_options():
    listing = "\n".join(f"{name}: {' '.join(row.name for row in rows)}" for name, rows in TABLES.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog=listing, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary", type=Path)
    parser.add_argument("names", nargs="*", metavar="NAME", help="a table or a row, as listed below (default: all)")
    parser.add_argument("--repeats", type=int, default=3, help="runs on each seed, of which the best counts (default 3)")
    parser.add_argument("--seeds", type=int, default=3, help="seeds for a row that is timed against its peer (default 3)")
    parser.add_argument("--against", type=Path, metavar="OTHER", help="also time another gapscope binary, in turns with the first")
    parser.add_argument("--no-peers", action="store_true", help="leave the other solvers out")
    parser.add_argument("--update", action="store_true", help="write each table that is complete into the manual")
    options = parser.parse_intermixed_args()
    known = set(TABLES) | {row.name for rows in TABLES.values() for row in rows}
    if unknown := set(options.names) - known:
        parser.error(f"no table or row is called {', '.join(sorted(unknown))}; --help lists them")
    if min(options.repeats, options.seeds) < 1:
        parser.error("--repeats and --seeds must be at least 1")
    usual = all(getattr(options, name) == parser.get_default(name) for name in ("repeats", "seeds", "against", "no_peers"))
    if options.update and not usual:
        parser.error("the manual's figures are measured with the defaults, so --update takes no other option")
    options.binary = options.binary.resolve()
    options.against = options.against and options.against.resolve()
    return options


def main() -> int:
    options = parse_options()
    failed = False
    for name, rows in TABLES.items():
        measured = []
        for row in rows:
            if options.names and not {name, row.name} & set(options.names):
                continue
            start = time.perf_counter()
            try:
                measured.append(measure(row, options))
            except Wrong as error:
                failed = True
                print(f"{row.name}: WRONG: {error}", file=sys.stderr)
            else:
                print(f"{row.name}: measured in {time.perf_counter() - start:.0f} s", file=sys.stderr)
        if measured:
            print(f"\n{markdown(measured)}", flush=True)
        if options.update and len(measured) == len(rows):
            pages.update(name, markdown(measured))
            if name == "peers":
                pages.update("headline", markdown(measured, ["Case", "Peer", "Times faster"]))
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
