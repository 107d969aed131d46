"""Names, for the type checker, of the opaque objects that the C module hands out."""

from typing import NewType

Handle = NewType("Handle", object)  # an open index
Flag = NewType("Flag", object)  # set by one thread to stop the calls of others
