"""The characters that the reader writes, and the targets that stand for several of them."""

import unicodedata

import torch

# Output 0 is the blank of CTC. Accents are outputs of their own, after their letter.
ALPHABET = (
    "\0 abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
    ".,;:!?()[]-⸗—–/&*’‘\"“”„«»§¶†°%+=×|$£½¼¾·№¿¡"
    "ſßæÆœŒøØłŁđðþꝛ⁊ꝰꝑꝓꝯꝙꝗꝫꝵ¹²³⁴⁵⁶⁷⁸⁹⁰ᵉᵐʳˢ"
    "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328"
    "\u0363\u0364\u0365\u0366\u036c\u033e\u1dd1\u1de4\u0313\u0314\u0342\u0345"
    "αβγδεζηθικλμνξοπρσςτυφχψωϛΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ"
    "абвгдежзиклмнопрстуфхцчшщъыьэюяіѣѳѵјАБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯІѢѲ"
)
INDEX = {char: i for i, char in enumerate(ALPHABET)}

# What a character may stand for, where the transcribers made no distinction.
EITHER = {"s": "sſ", "u": "uv", "U": "UV", "i": "ij", "I": "IJ", "r": "rꝛ", "-": "-⸗", '"': '"“”„«»'}
EITHER_INDEX = {char: len(ALPHABET) + i for i, char in enumerate(EITHER)}
ANY = len(ALPHABET) + len(EITHER)  # a character that the alphabet lacks

FOLDED = str.maketrans({"ſ": "s", "ꝛ": "r", "\u0364": "\u0308", "⸗": "-", "‘": "’"})


def encode(text: str, either: str) -> list[int]:
    """Return the targets of a line. An s that ends a word is never long."""
    targets = []
    for char, following in zip(text, text[1:] + " "):
        if char in either and (char != "s" or following.isalpha() or following == "-"):
            targets.append(EITHER_INDEX[char])
        else:
            targets.append(INDEX.get(char, ANY))
    return targets


def membership() -> torch.Tensor:
    """Return the matrix that adds up the outputs of each target that stands for several."""
    matrix = torch.zeros(len(ALPHABET), len(EITHER) + 1)
    for column, chars in enumerate(EITHER.values()):
        matrix[[INDEX[char] for char in chars], column] = 1
    matrix[2:, -1] = 1
    return matrix


def decode(outputs: list[int]) -> str:
    """Return the text of each frame's best output."""
    return "".join(ALPHABET[i] for i, before in zip(outputs, [0, *outputs]) if i not in (0, before))


def fold(text: str) -> str:
    """Return text as the corpus compares it."""
    return unicodedata.normalize("NFC", " ".join(text.translate(FOLDED).split()))
