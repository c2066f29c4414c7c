"""Documents to link: plain text, Markdown, HTML, PDF, JSON Lines, NIF, and folders of them."""

from sameas_loaders.documents.document import Document, checked_document
from sameas_loaders.documents.reader import document_files, read_bytes, read_documents

__all__ = ["Document", "checked_document", "document_files", "read_bytes", "read_documents"]
