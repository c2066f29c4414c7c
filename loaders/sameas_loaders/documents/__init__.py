"""Documents to link: plain text, Markdown, HTML, PDF, Word, JSON Lines, NIF, and folders of them."""

from sameas_loaders.documents.document import Document, checked_document, key_of
from sameas_loaders.documents.reader import document_files, holds_several, read_bytes, read_documents

__all__ = ["Document", "checked_document", "document_files", "holds_several", "key_of", "read_bytes", "read_documents"]
