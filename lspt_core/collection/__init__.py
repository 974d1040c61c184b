"""What makes the notebooks one work: their pages, the ledger, the batch and the report."""
