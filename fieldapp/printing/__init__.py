"""Any form as an A4 PDF: `fields` and `tables` make rows, `flow` shares them among sheets."""
