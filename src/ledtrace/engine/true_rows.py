"""The true row at each moment of a capture, from its row lines and their driver."""

from typing import TYPE_CHECKING

from ..core.rows import BINARY, RowDriver
from ..survey.rows_track import ChunkedRowDriver
from ..survey.stretch import Stretch

if TYPE_CHECKING:
    from ..survey.rows import RowSearch


class TrueRows:
    """Gives each stretch its `rows`. If the survey could not prove the `driver`, as when scanning
    begins late in the capture, the search for it goes on."""

    def __init__(self, driver: RowDriver | None) -> None:
        self.driver = driver
        self._chunked: ChunkedRowDriver | None = None
        self._search: RowSearch | None = None

    def follow(self, stretch: Stretch) -> Stretch:
        if not self.driver:
            return stretch
        driver = self.driver if self.driver.proved else self._search_on(self.driver, stretch)
        if not self._chunked or stretch.fresh or driver != self.driver:
            self._chunked = ChunkedRowDriver(driver)
        self.driver = driver
        rows = self._chunked.follow(stretch.levels["row"], stretch.edges["row"])
        return stretch._replace(rows=rows)

    def _search_on(self, likeliest: RowDriver, stretch: Stretch) -> RowDriver:
        if not any(len(line) for line in stretch.edges["row"]):
            return likeliest
        if not self._search or stretch.fresh:
            from ..survey.rows import RowSearch  # most captures have no rows

            self._search = RowSearch(stretch, None if likeliest.kind == BINARY else likeliest.kind)
        if self._search.is_over:
            return likeliest
        found = self._search.add(stretch)
        return found if found.proved else likeliest
