need lf:lf
