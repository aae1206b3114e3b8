"""What a reader has to say about a file besides its problem."""


class Notes(list[str]):
    """How the file was read. `doubts` are the notes on assumptions that change the problem."""

    def __init__(self) -> None:
        super().__init__()
        self.doubts: list[str] = []

    def doubt(self, note: str) -> None:
        """The note names the other reading, and how to get it."""
        self.append(note)
        self.doubts.append(note)
