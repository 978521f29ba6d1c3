module github.com/twol2rx/twol2rx

go 1.26
