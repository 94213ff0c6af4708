"""Runs the peers that suggest corrections. Each gives its first suggestion for every fault that it finds."""

import json
import resource
import socket
import subprocess
import time
import urllib.parse
import urllib.request
from collections.abc import Callable
from typing import TypeVar

from .prose import Suggestion

Result = TypeVar("Result")
Checker = Callable[[list[str], str], list[list[Suggestion]]]
"""Takes texts and their language's code."""

# The learners of the English gold mostly write British English, and its correctors allow American too.
VARIANTS = {"en": "en-GB", "de": "de-DE", "es": "es"}
PORT = 8081
CHARACTERS_PER_REQUEST = 5000
TEXT_BREAK = "\n\n"


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    """Adds the CPU seconds of the processes that work starts and waits for."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    result = work()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return result, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def ispell_suggestions(texts: list[str], output: str) -> list[list[Suggestion]]:
    """Reads the answers to each text's lines. The spellers count offsets differently, so each word is looked for."""
    answers = iter(output.split("\n")[1:])
    found: list[list[Suggestion]] = [[] for _ in texts]
    for text, suggestions in zip(texts, found, strict=True):
        line_start = 0
        for line in text.split("\n"):
            done = 0
            while answer := next(answers):
                word = answer.split(" ")[1]
                start = find_word(line, word, done)
                if start >= 0:
                    done = start + len(word)
                    if answer[0] == "&":
                        first = answer.split(": ", 1)[1].split(", ")[0]
                        suggestions.append(Suggestion(line_start + start, line_start + done, first))
            line_start += len(line) + 1
    return found


def find_word(line: str, word: str, start: int) -> int:
    while (start := line.find(word, start)) >= 0:
        if not line[max(start - 1, 0) : start].isalpha() and not line[start + len(word) :][:1].isalpha():
            break
        start += 1
    return start


def speller(*command: str) -> Checker:
    def check(texts: list[str], _language: str) -> list[list[Suggestion]]:
        # ! asks for no answer about right words, and ^ keeps a line from being taken for a command.
        lines = "!\n" + "".join(f"^{line}\n" for text in texts for line in text.split("\n"))
        run = subprocess.run(command, input=lines, stdout=subprocess.PIPE, encoding="utf-8", check=True)
        return ispell_suggestions(texts, run.stdout)

    return check


aspell = speller("aspell", "-a", "--encoding=utf-8", "-d", "en")
hunspell = speller("hunspell", "-a", "-i", "utf-8", "-d", "en_GB,en_US")


def split_matches(texts: list[str], matches: list[Suggestion]) -> list[list[Suggestion]]:
    """Deals out the matches of texts that were joined. Their offsets count UTF-16 units, as Java does."""
    found, first = [], 0
    for text in texts:
        places = [i for i, letter in enumerate(text) for _ in range(len(letter.encode("utf-16-le")) // 2)] + [len(text)]
        inside = [m for m in matches if first <= m.start and m.end < first + len(places)]
        found.append([Suggestion(places[m.start - first], places[m.end - first], m.text) for m in inside])
        first += len(places) - 1 + len(TEXT_BREAK)
    return found


def language_tool(classpath: str) -> Checker:
    def ask(texts: list[str], language: str) -> list[list[Suggestion]]:
        form = urllib.parse.urlencode({"language": VARIANTS[language], "text": TEXT_BREAK.join(texts)}).encode()
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            f"http://127.0.0.1:{PORT}/v2/check", form
        ) as reply:
            matches = [m for m in json.load(reply)["matches"] if m["replacements"]]
        return split_matches(
            texts, [Suggestion(m["offset"], m["offset"] + m["length"], m["replacements"][0]["value"]) for m in matches]
        )

    def check(texts: list[str], language: str) -> list[list[Suggestion]]:
        command = ["java", "-cp", classpath, "org.languagetool.server.HTTPServer", "--port", str(PORT)]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as server:
            try:
                await_port(server)
                return [suggestions for request in requests_of(texts) for suggestions in ask(request, language)]
            finally:
                server.kill()

    return check


def await_port(server: subprocess.Popen[bytes]) -> None:
    while server.poll() is None:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", PORT)) == 0:
                return
        time.sleep(0.2)
    raise SystemExit("LanguageTool's server stopped before it took a request; it needs Java 17 or later")


def requests_of(texts: list[str]) -> list[list[str]]:
    requests: list[list[str]] = []
    for text in texts:
        if not requests or sum(map(len, requests[-1])) >= CHARACTERS_PER_REQUEST:
            requests.append([])
        requests[-1].append(text)
    return requests
