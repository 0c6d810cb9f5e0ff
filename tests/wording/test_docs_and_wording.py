import re
import runpy

from support import ROOT

from calcdoc.wording import has_message

SOURCES = [path.read_text(encoding="utf-8") for path in (ROOT / "calcdoc").rglob("*.py")]


def test_the_generated_tables_match_their_declarations():
    for path, text in runpy.run_path(str(ROOT / "tools" / "make_docs.py"))["pages"]().items():
        assert "| key | meaning |" in text or "| clause | subject |" in text
        assert path.read_text(encoding="utf-8") == text, "run tools/make_docs.py"


def test_links_between_pages_arrive():
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
        for target in re.findall(r"\]\((?!http)([^)#]+)", prose):
            assert (page.parent / target).exists(), (page.name, target)


def test_every_message_that_the_code_names_exists():
    everything = "\n".join(SOURCES)
    topics = dict(re.findall(r'^(\w+) = Topic\("(\w+)"\)', everything, re.MULTILINE))
    keys = set(re.findall(r'(?<![.\w])(?:say|say_plain|refusal|raw)\(\s*"([\w.]+)"', everything))
    keys |= set(re.findall(r'\b(?:fault|complain)\(\s*[\w.\[\]"]+,\s*"([\w.]+)"', everything))
    keys |= {
        f"{topics[name]}.text.{key}" for name, key in re.findall(r'(?<!self\.)\b(\w+)\.say\(\s*"([\w.]+)"', everything)
    }
    assert len(keys) > 300
    assert sorted(key for key in keys if not has_message(key)) == []


def test_every_file_that_the_architecture_page_names_exists():
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    named = set(re.findall(r"`([\w*/]+(?:/|\.py|\.toml))`", page)) - {"wording/*/TOPIC.toml"}
    folders = [ROOT / "calcdoc", ROOT / "tests", ROOT / "tools"]
    missing = [n for n in named if not (any(ROOT.glob(n)) or any(any(each.rglob(n)) for each in folders))]
    assert len(named) > 50 and not missing
