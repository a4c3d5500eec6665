"""Run each published study once at its full size, and print the times as a Markdown table.

    python benchmarks/published_studies.py [NAME ...] [--jobs N]

A time is the wall clock of `run_study`. A run at a small M comes first, so that compiling is not counted.
"""

import argparse
import time

import gofpower as gp


def row(name, jobs):
    study = gp.Study.read(name)
    is_pvalues = study.kind == "pvalues"
    # One n is not enough, since the sort and some kernels change with n.
    study.run(M=min(1000, study.to_dict().get("M", 1000)), N=1000 if is_pvalues else None, n_jobs=1, progress=False)
    began = time.perf_counter()
    result = study.run(n_jobs=jobs, progress=False)
    seconds = time.perf_counter() - began
    frame = result.to_frame()
    cells = frame.shape[1] if is_pvalues else len(frame)
    return f"| `{name}` | {study.title} | {cells:,} | {result.M:,} | {seconds:.2f} |", seconds


def main(args=None):
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help="by default, every published study")
    parser.add_argument("--jobs", type=int, help="workers; by default, what is fastest")
    chosen = parser.parse_args(args)
    print("| Study | What it simulates | Cells | M | Seconds |\n| --- | --- | ---: | ---: | ---: |")
    total = 0.0
    for name in chosen.names or gp.published_studies().index:
        line, seconds = row(name, chosen.jobs)
        total += seconds
        print(line, flush=True)
    print(f"| All | | | | {total:.2f} |")


if __name__ == "__main__":
    main()
