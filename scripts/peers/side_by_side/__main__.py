import argparse
from pathlib import Path

from .checkers import aspell, hunspell, language_tool
from .tables import TABLES, Bench

parser = argparse.ArgumentParser(prog="scripts/peers/run")
parser.add_argument("data", type=Path, help="the folder of corpora")
parser.add_argument("--write", type=Path, help="a page whose marked tables are replaced")
parser.add_argument("--only", default=",".join(TABLES), help="some of: %(default)s")
parser.add_argument("--every", type=int, default=1, help="read only every Nth sentence or essay, for a trial")
parser.add_argument("--emend", required=True, help=argparse.SUPPRESS)
parser.add_argument("--classpath", required=True, help=argparse.SUPPRESS)
parser.add_argument("--work", type=Path, required=True, help=argparse.SUPPRESS)
flags = parser.parse_args()
if unknown := set(flags.only.split(",")) - set(TABLES):
    parser.error(f"there is no table {min(unknown)}; give some of {', '.join(TABLES)}")

checkers = {"LanguageTool": language_tool(flags.classpath), "Aspell": aspell, "Hunspell": hunspell}
bench = Bench(flags.emend, flags.data, flags.work, checkers, flags.every)
for name in flags.only.split(","):
    head, *rows = (f"| {' | '.join(row)} |\n" for row in TABLES[name](bench))
    mark = f"<!-- {name} -->\n"
    table = "".join([mark, head, "|---|" + "--:|" * (head.count("|") - 2) + "\n", *rows])
    print(table, flush=True)
    if flags.write:
        before, found, rest = flags.write.read_text(encoding="utf-8").partition(mark)
        if not found:
            raise SystemExit(f"{flags.write} has no line {mark.strip()}; add it, and <!-- end --> after it")
        flags.write.write_text(before + table + rest[rest.index("<!-- end -->") :], encoding="utf-8")
