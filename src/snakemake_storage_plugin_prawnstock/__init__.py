"""A Snakemake storage plugin with one object, which always exists and is newer than any file.

A rule that takes it as an input is due, and one that takes it as an `ancient` input is not. So
prawnstock can tell Snakemake which receipts no longer hold without writing anything.

Snakemake imports every plugin each time that it starts, so this does not import prawnstock.
"""

import math
from typing import Any

from snakemake_interface_storage_plugins.storage_object import StorageObjectRead
from snakemake_interface_storage_plugins.storage_provider import (
    ExampleQuery,
    QueryType,
    StorageProviderBase,
    StorageQueryValidationResult,
)

RECEIPT = "prawnstock://receipt"


class StorageProvider(StorageProviderBase):
    @classmethod
    def example_queries(cls) -> list[ExampleQuery]:
        return [ExampleQuery(RECEIPT, "An input that makes its rule due.", QueryType.INPUT)]

    @classmethod
    def is_valid_query(cls, query: str) -> StorageQueryValidationResult:
        return StorageQueryValidationResult(query, query == RECEIPT, f"there is only {RECEIPT}")

    def use_rate_limiter(self) -> bool:
        return False

    def rate_limiter_key(self, query: str, operation: Any) -> None:
        return None

    def default_max_requests_per_second(self) -> float:
        return math.inf


class StorageObject(StorageObjectRead):
    def local_suffix(self) -> str:
        return "receipt"

    def exists(self) -> bool:
        return True

    def mtime(self) -> float:
        # Not the present: a result may be dated later, by another machine's clock.
        return math.inf

    def size(self) -> int:
        return 0

    def retrieve_object(self) -> None:
        self.local_path().touch()

    def get_inventory_parent(self) -> None:
        return None

    async def inventory(self, cache: Any) -> None:
        """There is nothing to list."""

    def cleanup(self) -> None:
        """There is nothing to remove."""
