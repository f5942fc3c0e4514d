"""Bytes as text, for a table and for a program's output."""

import codecs

#: On a few words, no more code pages than these can be told apart. The rest need `encoding=`.
ENCODINGS = "ascii utf-8 utf-8-sig utf-16 utf-16-le utf-16-be utf-32 cp949 cp1252"


def encoding_of(data: bytes) -> str:
    import chardet  # which `import relcore` need not wait for

    found = chardet.detect(data, max_bytes=len(data) + 1, include_encodings=ENCODINGS.split())
    return codecs.lookup(found["encoding"] or "utf-8").name  # it names none for what is not text
