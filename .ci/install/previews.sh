need pdftoppm:poppler-utils rsvg-convert:librsvg2-bin ffmpeg:ffmpeg tmux:tmux
