import doctest
import re


def test_the_examples_of_the_manual(examples, tmp_path, monkeypatch):
    (tmp_path / "ontologies").symlink_to(examples)
    monkeypatch.chdir(tmp_path)
    manual = (examples.parent / "docs" / "python.md").read_text()
    sessions = "\n".join(re.findall(r"```pycon\n(.*?)```", manual, re.DOTALL))
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(sessions, {}, "python.md", None, 0))
    assert result.failed == 0 and result.attempted > 20
