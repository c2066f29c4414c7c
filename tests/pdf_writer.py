"""A PDF with lines of type at given places, for testing the readers."""


def write_pdf(path, pages):
    """Each page is a list of (x, y, size, text); a text that begins with * is bold."""
    fonts = [f"<</Type/Font/Subtype/Type1/BaseFont/{name}>>" for name in ("Times-Roman", "Times-Bold")]
    kids = " ".join(f"{5 + 2 * number} 0 R" for number in range(len(pages)))
    objects = ["<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>", *fonts]
    for lines in pages:
        stream = "\n".join(
            f"BT /F{int(text.startswith('*'))} {size} Tf {x} {y} Td <{text.lstrip('*').encode().hex()}> Tj ET"
            for x, y, size, text in lines
        )
        resources = "/Resources<</Font<</F0 3 0 R/F1 4 0 R>>>>"
        objects.append(f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]{resources}/Contents {len(objects) + 2} 0 R>>")
        objects.append(f"<</Length {len(stream)}>>\nstream\n{stream}\nendstream")
    content, table = "%PDF-1.4\n", "0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += f"{len(content):010} 00000 n \n"
        content += f"{number} 0 obj\n{body}\nendobj\n"
    size = len(objects) + 1
    trailer = f"xref\n0 {size}\n{table}trailer\n<</Size {size}/Root 1 0 R>>\nstartxref\n{len(content)}\n%%EOF\n"
    path.write_bytes((content + trailer).encode())
    return path


def column(x, top, lines, size=10):
    return [(x, top - 12 * row, size, line) for row, line in enumerate(lines)]
