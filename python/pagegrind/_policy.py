"""The base of a policy that is written in Python."""

from typing import ClassVar

from pagegrind._core import Context


class Policy:
    """Decides which page leaves memory. Pass a subclass in `policy=[...]`, beside built-in names.

    Each size of memory gets its own object. A page is a small number, which is given to another
    page after `on_unmap`. A subclass may also define `on_fault(page, is_write)`, which is then
    the first of a fault's calls.
    """

    name: ClassVar[str]
    """What the rows call the policy. By default it is the name of the class."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "name" not in vars(cls):
            cls.name = cls.__name__

    def __init__(self, context: Context) -> None:
        self.context = context

    def on_hit(self, page: int, is_write: bool) -> None:
        """A resident page was used."""

    def on_load(self, page: int, is_write: bool) -> None:
        """The page faulted, and is now resident."""
        raise NotImplementedError(f"policy {self.name} must define on_load(page, is_write)")

    def evict(self, incoming: int) -> int:
        """Memory is full, and `incoming` needs a frame. Forget a resident page, and return it."""
        raise NotImplementedError(f"policy {self.name} must define evict(incoming)")

    def on_unmap(self, page: int) -> None:
        """The program freed the page, which may be resident or not. Forget it."""
        raise NotImplementedError(f"policy {self.name} must define on_unmap(page)")
