import subprocess


def words_of(pdf):
    """A PDF's text with its white space folded."""
    text = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True)
    return " ".join(text.stdout.decode().split())
