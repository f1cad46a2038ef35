import doctest
import re


def test_the_examples_of_the_manual(examples, tmp_path, monkeypatch):
    (tmp_path / "ontologies").symlink_to(examples)
    monkeypatch.chdir(tmp_path)
    manual = "".join((examples.parent / "docs" / page).read_text() for page in ("python.md", "relations.md"))
    sessions = "\n".join(re.findall(r"```pycon\n(.*?)```", manual, re.DOTALL))
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(sessions, {}, "python.md", None, 0))
    assert result.failed == 0 and result.attempted > 20
