"""Bytes as text, for a table and for a program's output."""

#: On a few words, no more code pages than these can be told apart. The rest need `encoding=`.
ENCODINGS = "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp949", "cp1252"


def encoding_of(data: bytes) -> str:
    import chardet  # which `import relcore` need not wait for

    found = chardet.detect(data, include_encodings=ENCODINGS, compat_names=False)
    return found["encoding"] or "utf-8"  # it names none for what is not text
