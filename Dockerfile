FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -o /dayloom ./cmd/dayloom

# The image has no PostgreSQL, so it needs DATABASE_URL.
FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build --chmod=1777 /var/tmp /tmp
COPY --from=build --chown=65534 /mnt /backups
COPY --from=build /dayloom /dayloom
USER 65534
ENV DAYLOOM_ADDR=0.0.0.0:8080
EXPOSE 8080
ENTRYPOINT ["/dayloom"]
CMD ["serve"]
