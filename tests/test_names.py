import re
from collections import Counter
from pathlib import Path

import pvdesign


def test_no_two_public_classes_share_a_name():
    source = (path.read_text(encoding="utf-8") for path in Path(pvdesign.__file__).parent.rglob("*.py"))
    names = Counter(name for text in source for name in re.findall(r"(?m)^class ([A-Z]\w*)", text))
    assert len(names) > 200
    assert [name for name, count in names.items() if count > 1] == []
