"""What the workbench needs beside the jobs: uploads that outlast a request, and pages of long results."""
