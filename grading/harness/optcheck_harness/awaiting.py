"""The event loop for a notebook's `await` at the top level."""

import asyncio


class Loop(asyncio.SelectorEventLoop):
    """The sandbox allows no sockets, so it does without the pair by which threads wake it."""

    def _make_self_pipe(self) -> None:
        self.look_again()

    def look_again(self) -> None:
        self.call_later(0.01, self.look_again)

    def _close_self_pipe(self) -> None:
        pass

    def _write_to_self(self) -> None:
        pass


LOOP = Loop()
